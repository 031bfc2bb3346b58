using System.Collections.Concurrent;
using System.Reflection;
using System.Reflection.Emit;
using System.Reflection.Metadata.Ecma335;
using System.Reflection.PortableExecutable;
using System.Runtime.CompilerServices;

namespace Doorway.Model;

/// <summary>
/// An instruction of compiled code that mentions a field, a method or a type, that stores through a reference, or that may compare
/// strings by reference.
/// </summary>
internal sealed record MemberUse(MemberInfo? Member, OpCode Code, MethodBase In, int Offset)
{
    /// <summary>For a call, the type of the value that was produced just before it, where that is plain to see.</summary>
    public Type? Operand { get; init; }

    /// <summary>For a call whose last arguments are a constant text and number, those as a file and a line.</summary>
    public (string File, int Line)? Caller { get; init; }

    public Site Site => CompiledCode.SiteOf(In, Offset);

    /// <summary>A key for the member that is the same in every instance of a generic type.</summary>
    public (Module, int) Key => CompiledCode.KeyOf(Member!);

    /// <summary>Whether the method that runs depends on the object, so that the one named may never run.</summary>
    public bool IsVirtual =>
        (Code == OpCodes.Callvirt || Code == OpCodes.Ldvirtftn) && Member is MethodInfo { IsVirtual: true, IsFinal: false };
}

/// <summary>Reads compiled protocol code for what it mentions and where.</summary>
internal static class CompiledCode
{
    private const BindingFlags Own = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DeclaredOnly;

    /// <summary>Of one generic method. A recursion that wraps its type argument would have no end of them.</summary>
    private const int MostInstances = 32;

    private static readonly ConcurrentDictionary<MethodBase, List<MemberUse>> Read = [];

    /// <summary>Whether a type is the user's or a built-in protocol's, and not the model's or the platform's.</summary>
    public static bool IsProtocolCode(Type? type) => type is not null && IsProtocolCode(type.Assembly);

    public static bool IsProtocolCode(Assembly assembly) =>
        assembly != typeof(CompiledCode).Assembly && !assembly.FullName!.StartsWith("System.", StringComparison.Ordinal);

    public static (Module, int) KeyOf(MemberInfo member) => (member.Module, member.MetadataToken);

    /// <summary>The virtual methods that a type does not override further: what can run once it is created.</summary>
    public static List<MethodInfo> EntryPoints(Type type)
    {
        List<MethodInfo> methods = [];
        for (var level = type; IsProtocolCode(level); level = level.BaseType!)
            foreach (var method in level.GetMethods(Own))
                if (method.IsVirtual && !methods.Exists(later => later.Name == method.Name && Overrides(later, method)))
                    methods.Add(method);
        foreach (var contract in type.GetInterfaces())
            if (IsProtocolCode(contract))
                methods.AddRange(contract.GetMethods(Own));
        return methods;
    }

    public static bool Overrides(MethodInfo method, MethodInfo other) =>
        KeyOf(method.GetBaseDefinition()) == KeyOf(other.GetBaseDefinition());

    /// <summary>Every use in <paramref name="roots"/>, and in the protocol code that they can reach.</summary>
    public static List<MemberUse> UsesFrom(IEnumerable<MethodBase> roots)
    {
        List<MemberUse> uses = [];
        HashSet<Type> created = [];
        var left = new Stack<MethodBase>(roots);
        HashSet<MethodBase> read = [];
        Dictionary<(Module, int), int> instances = [];
        while (left.TryPop(out var method))
        {
            if (!IsProtocolCode(method.DeclaringType) || read.Contains(method))
                continue;
            read.Add(method);

            // Generic code has other static fields for other type arguments, so each of its instances is read.
            instances[KeyOf(method)] = instances.GetValueOrDefault(KeyOf(method)) + 1;
            if (instances[KeyOf(method)] > MostInstances)
                continue;
            if (StateMachineOf(method) is { } machine)
                Create(machine);
            foreach (var use in UsesIn(method))
            {
                uses.Add(use);
                if (use.Member is MethodBase callee && !use.IsVirtual)
                    left.Push(callee);
                if (use.Member is ConstructorInfo made && (use.Code == OpCodes.Newobj || made.DeclaringType!.IsValueType))
                    Create(made.DeclaringType!);
                // A struct needs no constructor.
                else if (use.Member is Type { IsValueType: true } value)
                    Create(value);
                if (use.Member is MethodInfo { IsGenericMethod: true } generic)
                    Give(generic.GetGenericMethodDefinition().GetGenericArguments(), generic.GetGenericArguments());
                if (use.Member?.DeclaringType is { IsConstructedGenericType: true } owner)
                    Give(owner.GetGenericTypeDefinition().GetGenericArguments(), owner.GenericTypeArguments);
            }
        }

        return uses;

        void Create(Type type)
        {
            if (!IsProtocolCode(type) || type.IsAbstract || type.IsGenericParameter || created.Contains(type))
                return;
            created.Add(type);
            foreach (var entry in EntryPoints(type))
                left.Push(entry);
        }

        // Generic code can make what it is given, and call its static members through an interface.
        void Give(Type[] parameters, Type[] arguments)
        {
            foreach (var (parameter, type) in parameters.Zip(arguments))
            {
                if (type.IsConstructedGenericType)
                    Give(type.GetGenericTypeDefinition().GetGenericArguments(), type.GenericTypeArguments);
                if (!IsProtocolCode(type) || type.IsGenericParameter || type.HasElementType)
                    continue;
                var mayConstruct =
                    parameter.GenericParameterAttributes.HasFlag(GenericParameterAttributes.DefaultConstructorConstraint)
                    || parameter.DeclaringType == typeof(Activator)
                    || parameter.DeclaringType == typeof(Lazy<>);
                if (mayConstruct && type.GetConstructor(Type.EmptyTypes) is { } constructor)
                    left.Push(constructor);
                if (mayConstruct || type.IsValueType || parameter.DeclaringMethod is not null)
                    Create(type);
                foreach (var method in StaticImplementations(type))
                    left.Push(method);
            }
        }
    }

    /// <summary>The uses in one method, in order.</summary>
    public static List<MemberUse> UsesIn(MethodBase method) => Read.GetOrAdd(method, Instructions.Decode);

    /// <summary>The source line of an instruction, if the assembly's symbols can be found.</summary>
    public static Site SiteOf(MethodBase method, int offset)
    {
        // The method that starts a state machine has no lines of its own.
        if (method.GetCustomAttribute<StateMachineAttribute>() is { StateMachineType: var machine })
        {
            method = machine.GetMethod("MoveNext", Own)!;
            offset = 0;
        }
        var path = method.Module.Assembly.Location;
        if (!File.Exists(path))
            return default;
        using var image = new PEReader(File.OpenRead(path));
        if (!image.TryOpenAssociatedPortablePdb(path, file => File.Exists(file) ? File.OpenRead(file) : null, out var symbols, out _))
            return default;
        using (symbols)
        {
            var reader = symbols!.GetMetadataReader();
            var points = reader
                .GetMethodDebugInformation(MetadataTokens.MethodDefinitionHandle(method.MetadataToken))
                .GetSequencePoints()
                .Where(point => !point.IsHidden)
                .ToList();
            if (points.Count == 0)
                return default;
            var found = points.LastOrDefault(point => point.Offset <= offset, points[0]);
            return new(reader.GetString(reader.GetDocument(found.Document).Name), found.StartLine);
        }
    }

    private static Type? StateMachineOf(MethodBase method)
    {
        var machine = method.GetCustomAttribute<StateMachineAttribute>()?.StateMachineType;
        Type[] arguments = [.. method.DeclaringType!.GetGenericArguments(), .. method.IsGenericMethod ? method.GetGenericArguments() : []];
        return machine is { IsGenericTypeDefinition: true } && !method.ContainsGenericParameters
            ? machine.MakeGenericType(arguments)
            : machine;
    }

    private static IEnumerable<MethodInfo> StaticImplementations(Type type) =>
        from contract in type.IsInterface ? [] : type.GetInterfaces()
        where Array.Exists(contract.GetMethods(BindingFlags.Static | BindingFlags.Public | BindingFlags.NonPublic), each => each.IsVirtual)
        from method in type.GetInterfaceMap(contract).TargetMethods
        where method is { IsStatic: true }
        select method;
}
