using System.Reflection;

namespace Doorway.Model;

// A C# class as the engines see it.
public sealed partial class ProtocolClass : IProtocolDefinition
{
    /// <summary>Whether its constructor has been seen to return, and so needs no more watching.</summary>
    private bool hasBeenCreated;

    bool IProtocolDefinition.IsLock => Type.IsSubclassOf(typeof(LockProtocol));

    bool IProtocolDefinition.HasAssertions => ApiUses.HasAssertions;

    bool IProtocolDefinition.HasBlocks => ApiUses.HasBlocks;

    bool IProtocolDefinition.HasTimedWaits => ApiUses.HasTimedWaits;

    bool IProtocolDefinition.CallsTimeOut => ApiUses.CallsTimeOut;

    bool IProtocolDefinition.AsksSections => ApiUses.AsksSections;

    ProtocolOrigin? IProtocolDefinition.Origin => origin;

    // A digest of the sources in the assembly, or else of the assembly itself, and after a plus the release that runs them.
    // The keys of stored journals have that digest, so the text in front of the sources stays as it is.
    string IProtocolDefinition.Code =>
        field ??=
            Digest.Of($"0.1.0.0\n{(Sources.Count > 0 ? string.Concat(Sources.Values) : Type.Module.ModuleVersionId)}")
            + $"+{Version.ToString(3)}";

    IReadOnlyDictionary<string, string> IProtocolDefinition.Sources => Sources;

    Site IProtocolDefinition.DeclaredAt => CompiledCode.SiteOf(Type.GetConstructors()[0], 0);

    IEnumerable<Site> IProtocolDefinition.AccessSites => ApiUses.AccessSites;

    IEnumerable<Site> IProtocolDefinition.WriteSites => ApiUses.WriteSites;

    bool IProtocolDefinition.MayOverflowStack => ApiUses.RecursesUnguarded;

    private SortedDictionary<string, string> Sources => field ??= SourcesIn(Type.Assembly);

    /// <exception cref="ProtocolException">The code must not be run at all.</exception>
    private CodeSummary Summary => field ??= new(Type);

    private ApiUses ApiUses => field ??= new(Type, Summary);

    private ConstantObjects Statics => field ??= ConstantObjects.InStaticFields(this, Summary);

    IPurityWatch IProtocolDefinition.WatchPurity() => new PurityWatch(this, Summary, Statics);

    // The constructor runs once to declare, and then again for each process.
    ProcessFactory IProtocolDefinition.Declare(DeclarationBuilder builder)
    {
        var shared = new SharedSetup(builder, Summary, Type.Assembly);
        var first = new Setup(shared, declaring: true, builder.DeclaredBy);
        Protocol Declare()
        {
            var declared = Create(first);
            shared.Distinctions.Constants.Statics = Statics;
            if (declared is LockProtocol asLock)
                (builder.Sharing, builder.Servers) = (Guarded(asLock.Sharing), Guarded(asLock.Servers));
            return declared;
        }

        builder.MarksDoorway = (hasBeenCreated ? Declare() : Watchdog.Run(this, Declare)) is LockProtocol { MarksDoorway: true };
        shared.IsComplete = true;
        var domainObjects = new DomainObjects(builder, Summary, shared.Distinctions);
        shared.Captures = first.Functions.Count > 0 ? new(Summary, first.Functions, shared.Distinctions) : null;
        (Protocol Own, Setup Setup) For(int id)
        {
            var setup = new Setup(shared, declaring: false, id);
            return (Create(setup), setup);
        }

        if (shared.UsesProcess && builder.DeclaredBy == 0)
            OwnNumbers.RequireSameDeclarations(builder, shared.Captures, id => For(id).Setup.Functions);
        ProcessCode CodeOf(int id)
        {
            var (own, setup) = For(id);
            return new(own, own.Live, setup.Functions, shared.Captures, Summary, shared.Distinctions, domainObjects, setup.Handlers, () =>
                CodeOf(id)
            );
        }

        return (declaration, id) => new RoutineProcess(declaration, id, CodeOf(id));
    }

    internal static SortedDictionary<string, string> SourcesIn(Assembly assembly)
    {
        SortedDictionary<string, string> sources = new(StringComparer.Ordinal);
        foreach (var name in assembly.GetManifestResourceNames().Where(name => name.EndsWith(".cs", StringComparison.OrdinalIgnoreCase)))
            sources[name] = TextFile.Embedded(assembly, name)!;
        return sources;
    }

    private Protocol Create(Setup setup)
    {
        // This also installs the listener for the platform's assertions, which a constructor may make.
        _ = ApiUses;
        var created = Guarded(() => (Protocol)constructor.Invoke(setup));
        hasBeenCreated = true;
        return created;
    }

    private T Guarded<T>(Func<T> code)
    {
        try
        {
            using var scope = RunningCode.Enter(this);
            return code();
        }
        catch (Exception thrown)
        {
            throw ProtocolException.From(thrown);
        }
    }
}
