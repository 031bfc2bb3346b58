using System.Reflection;
using System.Runtime.Loader;
using Doorway.Languages.Tla;
using Doorway.Protocols;

namespace Doorway.Languages;

/// <summary>
/// Finds what a user calls a protocol: a built-in name, a <c>.tla</c> module, or a <c>.cs</c> file or an assembly, with <c>:name</c> if that holds several.
/// </summary>
internal static class ProtocolLoader
{
    private static readonly Dictionary<string, Assembly> Loaded = [];

    public static bool IsFile(string path) => Path.GetExtension(path).ToLowerInvariant() is ".cs" or ".dll" or ".tla";

    /// <summary>The file and the protocol in it that a user means. For a built-in name, the path is that name, unless the user has a
    /// <c>.cs</c> file of that name: a protocol that is built in later must not take the place of theirs.</summary>
    public static (string Path, string? Name) Locate(string what, string folder = "") =>
        what.LastIndexOf(':') is > 0 and var colon && IsFile(what[..colon]) ? (what[..colon], (string?)what[(colon + 1)..])
        : File.Exists(Path.Combine(folder, $"{what}.cs")) && IsBuiltIn(what) ? ($"{what}.cs", null)
        : (what, null);

    /// <summary>Starts the compiler now, in case the file came from the cache, so that the next change compiles quickly.</summary>
    public static void WarmUp(string path)
    {
        if (IsSource(path))
            CompileCache.WarmUp(path);
    }

    /// <summary>
    /// A path starts from <paramref name="folder"/>. A trace will name the file relative to <paramref name="traceFolder"/>, so that the two
    /// can move together.
    /// </summary>
    public static IProtocolDefinition Load(string what, string? traceFolder = null, string folder = "")
    {
        var (path, name) = Locate(what, folder);
        if (!IsFile(path))
        {
            return !IsBuiltIn(what) && File.Exists($"{what}.cs")
                ? throw new BadInputException($"unknown protocol '{what}'; did you mean '{what}.cs'?")
                : BuiltIn.Named(what);
        }

        path = Path.Combine(folder, path);
        var found = AllIn(path, traceFolder);
        if (name is not null)
            return found.Named(name);
        if (found is [var only])
            return only;
        var names = string.Join(", ", found.Select(protocol => protocol.Name));
        throw new BadInputException($"{path} holds {found.Count} protocols ({names}); name one, as in {path}:{found[0].Name}");
    }

    /// <summary>The protocol of the trace at <paramref name="tracePath"/>, from <paramref name="instead"/> if the user says so.</summary>
    public static IProtocolDefinition OfTrace(Trace trace, string tracePath, string? instead, string? traceFolder)
    {
        if (instead is not null)
            return Load(IsFile(instead) ? $"{instead}:{trace.Protocol}" : instead, traceFolder);
        if (trace.Header.Origin is not { } origin)
            return BuiltIn.Named(trace.Protocol);
        var folder = FolderOf(tracePath);
        string[] places = [Path.Combine(folder, origin), Path.Combine(folder, Path.GetFileName(origin)), Path.GetFileName(origin)];
        return Array.Find(places, place => IsFile(place) && File.Exists(place)) is { } path
            ? Load($"{path}:{trace.Protocol}", traceFolder)
            : throw new BadInputException($"this is a trace of {origin}, which is not there; say where it is with --protocol");
    }

    public static string FolderOf(string file) => Path.GetDirectoryName(Path.GetFullPath(file)) ?? ".";

    /// <summary>Whether a file is source for the SDK, which takes a while to build it. It is told without a build.</summary>
    public static bool IsRealSource(string path) => IsSource(path) && PackageBuild.IsFor(CompileCache.Read(path));

    public static bool IsSource(string path) => Path.GetExtension(path).Equals(".cs", StringComparison.OrdinalIgnoreCase);

    public static IReadOnlyList<IProtocolDefinition> AllIn(string path, string? traceFolder = null, bool mayBeEmpty = false)
    {
        if (!File.Exists(path))
            throw new BadInputException($"cannot read the protocol '{path}': there is no such file");
        var origin = new ProtocolOrigin(Path.GetFullPath(path), Path.GetRelativePath(traceFolder ?? ".", path).Replace('\\', '/'));
        if (TlaProtocol.IsModule(path))
            return TlaProtocol.Load(path, origin, mayBeEmpty) is { } module ? [module] : [];
        try
        {
            var found = InCSharp(path, origin);
            if (found.CountBy(protocol => protocol.Name).FirstOrDefault(pair => pair.Value > 1).Key is { } twice)
                throw new BadInputException($"{path} has two protocols named '{twice}'");
            return found.Count > 0 || mayBeEmpty
                ? found
                : throw new BadInputException($"{path} holds no protocol; mark a class with [Protocol(\"name\")], as doorway new does");
        }
        catch (Exception thrown) when (thrown is BadImageFormatException or FileLoadException or ReflectionTypeLoadException)
        {
            var cause =
                thrown is BadImageFormatException
                    ? "it is not a .NET assembly"
                    : ((thrown as ReflectionTypeLoadException)?.LoaderExceptions[0] ?? thrown).Message.ReplaceLineEndings(" ");
            throw new BadInputException($"cannot load '{path}': {cause}", thrown);
        }
    }

    private static IReadOnlyList<IProtocolDefinition> InCSharp(string path, ProtocolOrigin origin)
    {
        var source = IsSource(path) ? CompileCache.Read(path) : null;
        if (source is null ? !RealAssembly.Is(path) : !PackageBuild.IsFor(source))
        {
            var files = source is null ? null : SourceFiles.From(path);
            var binary = files is null ? CompileCache.OfAssembly(origin.FullPath) : CompileCache.OfSource(files);
            var all = ProtocolClass.In(AssemblyAt(binary, FolderOf(path)), origin);

            // A protocol in an included file is only there to be built on.
            return files is not [var first, _, ..]
                ? all
                : [.. all.Where(each => ((IProtocolDefinition)each).DeclaredAt.FileName == first.Name)];
        }

        var built = source is null ? origin.FullPath : PackageBuild.Of(source, path);
        List<RealClass> real = [.. RealClass.In(RealAssembly.At(built), origin, built)];

        // Protocols over registers need a second copy of the assembly, with guards, in which Orleans would find the same grains again.
        if (source is null && ProtocolClass.In(RealAssembly.At(built)).Count > 0)
            return real.Exists(code => code.HasGrains)
                ? throw new BadInputException(
                    $"{path} has real code with grains, and protocols over registers; put those into an assembly of their own"
                )
                : [.. real, .. ProtocolClass.In(AssemblyAt(CompileCache.OfAssembly(built), FolderOf(path)), origin)];
        return real.Count > 0
            ? real
            : throw new BadInputException(
                $"{path} holds no real code; packages are for a class that derives from RealLock or RealObject, and is marked with [Protocol(\"name\")]"
            );
    }

    private static bool IsBuiltIn(string name) => BuiltIn.All.Any(protocol => protocol.Name == name);

    // Doorway's own assemblies come from the tool, so that the types match; any others from beside the user's.
    private static Assembly AssemblyAt(string path, string folder)
    {
        lock (Loaded)
        {
            if (Loaded.TryGetValue(path, out var assembly))
                return assembly;
            var context = new AssemblyLoadContext(path);
            context.Resolving += (_, name) =>
                Path.Combine(folder, $"{name.Name}.dll") is var beside && File.Exists(beside)
                    ? context.LoadFromAssemblyPath(CompileCache.OfAssembly(beside))
                    : null;
            return Loaded[path] = context.LoadFromAssemblyPath(path);
        }
    }
}
