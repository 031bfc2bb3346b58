using System.Diagnostics;
using System.Security.Cryptography;
using Doorway.Protocols;

namespace Doorway.Languages;

/// <summary>Keeps users' code, compiled and with its guards, by its content, because starting the compiler takes seconds.</summary>
internal static class CompileCache
{
    private static bool hasCompiled;

    public static string OfSource(List<SourceFile> files) =>
        Find(string.Join('\0', files.Select(file => $"{file.Name}\n{file.Text}")), key => Compile(files, $"protocol-{key}"));

    public static void WarmUp(string path)
    {
        try
        {
            if (!hasCompiled)
                Compile(SourceFiles.From(path), "warm-up");
        }
        catch (BadInputException)
        {
            // The check that follows this change will say so.
        }
    }

    /// <summary>An assembly that cannot be rewritten is used as it is, and so is one that is being debugged.</summary>
    public static string OfAssembly(string path)
    {
        var image = File.ReadAllBytes(path);
        try
        {
            return Debugger.IsAttached ? path : Find(Convert.ToHexString(SHA256.HashData(image)), _ => GuardWeaver.Weave(image, path));
        }
        catch (Exception thrown) when (thrown is not IOException)
        {
            return path;
        }
    }

    /// <summary>An assembly as <paramref name="rewrite"/> makes it, or as it is if that gives nothing.</summary>
    public static string Rewritten(string path, Func<string, byte[]> rewrite)
    {
        var kept = Find($"{rewrite.Method.DeclaringType}\n{Convert.ToHexString(SHA256.HashData(File.ReadAllBytes(path)))}", _ =>
            rewrite(path)
        );
        return new FileInfo(kept).Length > SHA256.HashSizeInBytes ? kept : path;
    }

    /// <summary>The cache or, if that cannot be written, a folder that lasts as long as this program.</summary>
    public static string WritableFolder()
    {
        try
        {
            var probe = Path.Combine(Directory.CreateDirectory(Folder()).FullName, $"{Guid.NewGuid():N}");
            File.Create(probe, 1, FileOptions.DeleteOnClose).Dispose();
            return Folder();
        }
        catch (Exception thrown) when (thrown is IOException or UnauthorizedAccessException)
        {
            return Scratch();
        }
    }

    public static string Folder() =>
        Environment.GetEnvironmentVariable("DOORWAY_CACHE") is { Length: > 0 } chosen
            ? Path.GetFullPath(chosen)
            : Path.Combine(
                Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData, Environment.SpecialFolderOption.DoNotVerify),
                "doorway",
                "compiled"
            );

    // Under another name first, so that a tool running at the same time never sees half a file.
    public static void Replace(string path, byte[] content)
    {
        var partial = $"{path}.{Guid.NewGuid():N}";
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        File.WriteAllBytes(partial, content);
        File.Move(partial, path, overwrite: true);
    }

    public static string Read(string path) => TextFile.ReadAll(path, "a protocol", SourceLimits.MostBytes).ReplaceLineEndings("\n");

    private static byte[] Compile(List<SourceFile> files, string assemblyName)
    {
        hasCompiled = true;
        StartProfile.SwitchTo("compiler");
        return ProtocolCompiler.Compile(files, assemblyName);
    }

    private static string Find(string content, Func<string, byte[]> make)
    {
        var against = string.Join(
            ' ',
            new[] { typeof(Protocol), typeof(BuiltIn), typeof(CompileCache) }.Select(type => type.Module.ModuleVersionId)
        );
        var key = Digest.Of($"{against}\n{content}", digits: 32);
        var cached = Path.Combine(Folder(), $"{key}.dll");
        if (IsWhole(cached))
            return cached;
        var image = make(key);
        try
        {
            return Store(image, cached);
        }
        catch (Exception thrown) when (thrown is IOException or UnauthorizedAccessException)
        {
            return Store(image, Path.Combine(Scratch(), $"{key}.dll"));
        }
    }

    // A read-only home, as in a container, costs only the cache.
    private static string Scratch()
    {
        var scratch = Directory.CreateTempSubdirectory("doorway-");
        AppDomain.CurrentDomain.ProcessExit += (_, _) => scratch.Delete(recursive: true);
        return scratch.FullName;
    }

    // The image is followed by its hash, which the runtime ignores.
    private static bool IsWhole(string path) =>
        File.Exists(path)
        && File.ReadAllBytes(path) is { Length: >= SHA256.HashSizeInBytes } bytes
        && bytes.AsSpan()[^SHA256.HashSizeInBytes..].SequenceEqual(SHA256.HashData(bytes.AsSpan()[..^SHA256.HashSizeInBytes]));

    private static string Store(byte[] image, string path)
    {
        Replace(path, [.. image, .. SHA256.HashData(image)]);
        return path;
    }
}
