using System.Diagnostics;
using System.Reflection;
using System.Reflection.Emit;
using System.Runtime.CompilerServices;
using System.Security.Cryptography;

namespace Doorway.Model;

/// <summary>
/// What protocol code may not mention, because it blocks, ends the program, or differs from one run of the program to the next.
/// Watching an execution would show none of that in time.
/// </summary>
internal static class ForbiddenCalls
{
    private const string NoThread = "a process has no thread, and may await only register accesses, choices and other routines";
    private const string Differs = "so it would behave differently on replay";

    /// <summary>Why the use could end the whole program, if it could. Such code is not even constructed.</summary>
    public static string? WhyFatal(MemberUse use) =>
        use.Member is not MethodBase { DeclaringType: { } type } method ? null
        : type == typeof(AsyncVoidMethodBuilder) ? "this async method or lambda returns void, so nothing awaits it; make it return Routine"
        : type == typeof(Environment) && method.Name is nameof(Environment.Exit) or nameof(Environment.FailFast)
            ? $"uses {Spelled(method)}, which would end Doorway itself; use Assert"
        : use.Code == OpCodes.Newobj
        && CompiledCode.IsProtocolCode(type)
        && CompiledCode.EntryPoints(type).Exists(each => each.Name == "Finalize")
            ? $"creates a {type.PlainName()}, whose finalizer would run on another thread: {NoThread}"
        : null;

    public static string? WhyForbidden(MemberUse use)
    {
        if (HardwareAccesses.WhyForbidden(use) is { } reason)
            return reason;
        if (use.Member is not MethodBase { DeclaringType: { } type } method)
            return null;
        if (method.Attributes.HasFlag(MethodAttributes.PinvokeImpl))
            return $"calls the native function {method.Name}, which may block or behave differently on replay";
        if (type.Namespace is not { } space || CompiledCode.IsProtocolCode(type) || type.IsAssignableTo(typeof(Exception)))
            return null;
        var name = method.Name.Replace("get_", "");
        var used = Spelled(method);
        return type.PlainName() switch
        {
            nameof(DateTime) or nameof(DateTimeOffset) when name is "Now" or "UtcNow" or "Today" => Clock(),
            nameof(Stopwatch) or nameof(TimeProvider) or nameof(TimeZoneInfo) => Clock(),
            nameof(Environment) when name.StartsWith("TickCount", StringComparison.Ordinal) => Clock(),
            nameof(Random) when name == "Shared" || method is ConstructorInfo && method.GetParameters().Length == 0 => Chance(),
            nameof(RandomNumberGenerator) or "RNGCryptoServiceProvider" => Chance(),
            nameof(Enumerable) when name == nameof(Enumerable.Shuffle) => Chance(),
            nameof(Guid) when name is "NewGuid" or "CreateVersion7" => Chance(),
            nameof(Monitor) or nameof(Lock) => $"uses {used} or a lock statement: {NoThread}",
            nameof(LazyInitializer) or nameof(CancellationToken) => null,

            // What HardwareAccesses has let pass is the compiler's own.
            nameof(Interlocked) => null,
            "BlockingCollection" or "ConcurrentBag" or nameof(ParallelEnumerable) or nameof(Progress<>) => Threads(),
            _ when IsIn(space, "System.Threading") || IsIn(space, "System.Timers") => Threads(),
            nameof(Console) when name is "Write" or "WriteLine" or "Out" or "Error" => null,
            nameof(TextWriter)
            or nameof(StringWriter)
            or nameof(StringReader)
            or nameof(MemoryStream)
            or nameof(Stream)
            or nameof(TextReader) => null,
            nameof(BinaryReader) or nameof(BinaryWriter) => null,
            nameof(Console) or "Process" => Outside(),
            _ when IsIn(space, "System.IO") || IsIn(space, "System.Net") => Outside(),

            nameof(Environment) when name == nameof(Environment.NewLine) || IsIteratorsOwn(use.In) => null,
            nameof(GC) when name is nameof(GC.KeepAlive) or nameof(GC.SuppressFinalize) or "AllocateArray" => null,
            nameof(AppContext) when name.EndsWith("Switch", StringComparison.Ordinal) => null,
            nameof(Environment)
            or nameof(GC)
            or nameof(AppContext)
            or nameof(AppDomain)
            or nameof(OperatingSystem)
            or nameof(WeakReference) => Varies(),
            "RuntimeInformation"
            or "Marshal"
            or "GCHandle"
            or "NativeMemory"
            or "NativeLibrary"
            or nameof(StackTrace)
            or nameof(Debugger) => Varies(),
            _ when IsSeededHash(use, method) =>
                $"uses {used}, and .NET seeds hash codes anew in each run of the program, {Differs}; compute a number of your own",
            _ when GoesByHash(use, method) is { } collection =>
                $"goes through a {collection.PlainName()}, whose order follows hash codes that .NET seeds anew in each run of the program, "
                    + $"{Differs}; use a sorted collection",
            _ => null,
        };

        string Clock() => $"reads a clock ({used}), {Differs}";
        string Chance() => $"uses {used}, {Differs}; await Coin() or Choose(n)";
        string Threads() => $"uses {used}: {NoThread}";
        string Outside() => $"uses {used}, which may block, and depends on the world outside the registers";
        string Varies() => $"uses {used}, which differs between runs of the program or between machines, {Differs}";
    }

    private static string Spelled(MethodBase method) =>
        method is ConstructorInfo
            ? $"new {method.DeclaringType!.PlainName()}()"
            : $"{method.DeclaringType!.PlainName()}.{method.Name.Replace("get_", "")}";

    private static bool IsIn(string space, string outer) => space == outer || space.StartsWith(outer + ".", StringComparison.Ordinal);

    // The compiler's iterators ask which thread they are on, to no effect.
    private static bool IsIteratorsOwn(MethodBase method) =>
        method.DeclaringType!.Name.StartsWith('<')
        && (method is ConstructorInfo || method.Name.EndsWith(".GetEnumerator", StringComparison.Ordinal));

    private static bool HashesAlike(Type? type) => type is { IsPrimitive: true } or { IsEnum: true };

    // A type may hash itself as it likes: dictionaries and sets keep the order of insertion.
    private static bool IsSeededHash(MemberUse use, MethodBase method) =>
        (method.Name == nameof(GetHashCode) || method.DeclaringType == typeof(HashCode))
        && !use.In.Name.EndsWith(nameof(GetHashCode), StringComparison.Ordinal)
        && !HashesAlike(method.DeclaringType)
        && !(method.DeclaringType == typeof(object) && HashesAlike(use.Operand));

    private static Type? GoesByHash(MemberUse use, MethodBase method)
    {
        var collection =
            method.Name is "GetEnumerator" or "get_Keys" or "get_Values" or "get_Items" ? method.DeclaringType
            : method.DeclaringType == typeof(Enumerable)
            && method.Name is "First" or "FirstOrDefault" or "Last" or "LastOrDefault" or "ToArray" or "ToList"
                ? use.Operand
            : null;
        return
            collection?.PlainName()
                is "ImmutableHashSet"
                    or "ImmutableDictionary"
                    or "FrozenSet"
                    or "FrozenDictionary"
                    or "ConcurrentDictionary"
                    or "Hashtable"
            && !HashesAlike(collection.GetGenericArguments().FirstOrDefault())
            ? collection
            : null;
    }
}
