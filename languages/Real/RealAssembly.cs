using System.Reflection;
using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;
using System.Runtime.Loader;

namespace Doorway.Languages;

/// <summary>
/// Loads real code with its own packages, at their own versions, though the tool may have others of the same names. It gets no guards, as it is
/// free to do whatever a program does.
/// </summary>
internal sealed class RealAssembly(string path) : AssemblyLoadContext(path)
{
    private static readonly Dictionary<string, Assembly> Loaded = [];

    private readonly AssemblyDependencyResolver resolver = new(path);

    /// <summary>Whether an assembly has any class that takes a <see cref="RealSetup"/>.</summary>
    public static bool Is(string path)
    {
        using var image = new PEReader(File.OpenRead(path));
        if (!image.HasMetadata)
            return false;
        var metadata = image.GetMetadataReader();
        return metadata.TypeReferences.Any(type => metadata.StringComparer.Equals(metadata.GetTypeReference(type).Name, nameof(RealSetup)));
    }

    /// <summary>Whether a type is of real code, or of one of its packages.</summary>
    public static bool Has(Type type) => GetLoadContext(type.Assembly) is RealAssembly;

    /// <summary>Whether two types come from one file of real code, or from its packages.</summary>
    public static bool AreTogether(Type one, Type other) => GetLoadContext(one.Assembly) == GetLoadContext(other.Assembly);

    public static Assembly At(string path)
    {
        lock (Loaded)
            return Loaded.GetValueOrDefault(path) ?? (Loaded[path] = new RealAssembly(path).LoadWithWallClock(path));
    }

    protected override Assembly? Load(AssemblyName name) =>
        !IsSharedWithTool(name) && resolver.ResolveAssemblyToPath(name) is { } own ? LoadWithWallClock(own) : null;

    protected override nint LoadUnmanagedDll(string name) =>
        resolver.ResolveUnmanagedDllToPath(name) is { } own ? LoadUnmanagedDllFromPath(own) : 0;

    // The types of these cross between the code and its silo, so both must have the same.
    private static bool IsSharedWithTool(AssemblyName name)
    {
        string[] families = ["Doorway.", "Orleans.", "Microsoft.Extensions."];
        if (!Array.Exists(families, family => name.Name!.StartsWith(family, StringComparison.Ordinal)))
            return false;
        try
        {
            return Default.LoadFromAssemblyName(name) is not null;
        }
        catch (IOException)
        {
            return false;
        }
    }

    private Assembly LoadWithWallClock(string file) => LoadFromAssemblyPath(CompileCache.Rewritten(file, ClockWeaver.Weave));
}
