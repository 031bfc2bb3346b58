using System.Security.Cryptography;
using Doorway.Protocols;

namespace Doorway.Silo;

/// <summary>Keeps compiled protocol files by their content, because starting the compiler takes seconds.</summary>
internal static class CompileCache
{
    private const int MostBytes = 1 << 20;

    public static string AssemblyOf(string path)
    {
        var (name, source) = (Path.GetFileName(path), TextFile.ReadAll(path, "a protocol", MostBytes).ReplaceLineEndings("\n"));
        var against = string.Join(
            ' ',
            new[] { typeof(Protocol), typeof(BuiltIn), typeof(CompileCache) }.Select(type => type.Module.ModuleVersionId)
        );
        var key = Digest.Of($"{against}\n{name}\n{source}", digits: 32);
        var cached = Path.Combine(Folder(), $"{key}.dll");
        if (IsWhole(cached))
            return cached;
        var image = ProtocolCompiler.Compile(source, path, $"protocol-{key}");
        try
        {
            return Store(image, cached);
        }
        catch (Exception thrown) when (thrown is IOException or UnauthorizedAccessException)
        {
            // A read-only home, as in a container, costs only the cache.
            var scratch = Directory.CreateTempSubdirectory("doorway-");
            AppDomain.CurrentDomain.ProcessExit += (_, _) => scratch.Delete(recursive: true);
            return Store(image, Path.Combine(scratch.FullName, $"{key}.dll"));
        }
    }

    private static string Folder() =>
        Environment.GetEnvironmentVariable("DOORWAY_CACHE") is { Length: > 0 } chosen
            ? Path.GetFullPath(chosen)
            : Path.Combine(
                Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData, Environment.SpecialFolderOption.DoNotVerify),
                "doorway",
                "compiled"
            );

    // The image is followed by its hash, which the runtime ignores.
    private static bool IsWhole(string path) =>
        File.Exists(path)
        && File.ReadAllBytes(path) is { Length: > SHA256.HashSizeInBytes } bytes
        && bytes.AsSpan()[^SHA256.HashSizeInBytes..].SequenceEqual(SHA256.HashData(bytes.AsSpan()[..^SHA256.HashSizeInBytes]));

    // Under another name first, so that a tool running at the same time never sees half a file.
    private static string Store(byte[] image, string path)
    {
        var partial = $"{path}.{Guid.NewGuid():N}";
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        File.WriteAllBytes(partial, [.. image, .. SHA256.HashData(image)]);
        File.Move(partial, path, overwrite: true);
        return path;
    }
}
