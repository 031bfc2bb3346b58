using System.Reflection;

namespace Doorway.Model;

/// <summary>
/// A class of real code. It is found, named and given to silos as any protocol is. But it has no steps, so it refuses to be declared as one,
/// and that is how every engine but <c>run</c> comes to refuse it.
/// </summary>
internal sealed class RealClass : IProtocolDefinition
{
    private readonly ConstructorInvoker constructor;

    public RealClass(Type type, ProtocolOrigin? origin = null)
    {
        if (type.IsAbstract || type.ContainsGenericParameters)
            throw new BadInputException($"{type.Name} cannot be run: it must be a concrete class");
        (Type, Origin) = (type, origin);
        About = type.GetCustomAttribute<ProtocolAttribute>()
            ?? throw new BadInputException($"{type.Name} has no name: mark it with [Protocol(\"name\")]");
        if (string.IsNullOrWhiteSpace(About.Name) || About.Name.Any(char.IsControl))
            throw new BadInputException($"{type.Name} needs a printable name in its [Protocol] attribute");
        constructor = ConstructorInvoker.Create(
            type.GetConstructor([typeof(RealSetup)])
                ?? throw new BadInputException($"{type.Name} needs a public constructor that takes only a RealSetup")
        );
    }

    public Type Type { get; }

    public string Name => About.Name;

    public ProtocolAttribute About { get; }

    public bool IsLock => Type.IsSubclassOf(typeof(RealLock));

    public ProtocolOrigin? Origin { get; }

    /// <summary>The assembly that isolated silos load, so that all have the same code even if its source is edited during a run.</summary>
    public string? Built { get; init; }

    /// <summary>Whether the class's assembly has grains of its own.</summary>
    public bool HasGrains =>
        Array.Exists(Type.Assembly.GetTypes(), type =>
            type.IsClass
            && !type.IsAbstract
            && type.GetInterface("Orleans.IGrain") is not null
            && type.Namespace?.StartsWith("OrleansCodeGen", StringComparison.Ordinal) != true
        );

    /// <summary>The number of processes, if its attribute names one.</summary>
    public int? StatedProcesses =>
        Type
            .CustomAttributes.First(each => each.AttributeType == typeof(ProtocolAttribute))
            .NamedArguments.Any(argument => argument.MemberName == nameof(ProtocolAttribute.Processes))
            ? About.Processes
            : null;

    public string Code => field ??= Digest.Of($"{(Sources.Count > 0 ? string.Concat(Sources.Values) : Type.Module.ModuleVersionId)}");

    public IReadOnlyDictionary<string, string> Sources => field ??= ProtocolClass.SourcesIn(Type.Assembly);

    public BadInputException Refusal =>
        new(
            $"{Name} is real code, whose steps are taken by servers and libraries where Doorway can neither choose nor repeat them; "
                + "so it cannot be checked, simulated or replayed. Use doorway run, and doorway judge for the history that this saves"
        );

    bool IProtocolDefinition.HasAssertions => false;

    bool IProtocolDefinition.StandsAlone => false;

    bool IProtocolDefinition.MayOverflowStack => false;

    Site IProtocolDefinition.DeclaredAt => CompiledCode.SiteOf(Type.GetConstructors()[0], 0);

    IEnumerable<Site> IProtocolDefinition.AccessSites => [];

    public static IEnumerable<RealClass> In(Assembly assembly, ProtocolOrigin? origin = null, string? built = null) =>
        assembly
            .GetTypes()
            .Where(type => type.IsSubclassOf(typeof(RealProtocol)) && type.IsDefined(typeof(ProtocolAttribute)))
            .Select(type => new RealClass(type, origin) { Built = built })
            .OrderBy(each => each.Name, StringComparer.Ordinal);

    public RealProtocol Create(RealSetup setup) => (RealProtocol)constructor.Invoke(setup);

    IProtocolDefinition IProtocolDefinition.Under(Scenario scenario) => throw Refusal;

    ProcessFactory IProtocolDefinition.Declare(DeclarationBuilder builder) => throw Refusal;

    IPurityWatch IProtocolDefinition.WatchPurity() => throw Refusal;
}
