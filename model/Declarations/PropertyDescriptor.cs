namespace Doorway.Model;

/// <summary>What decides a property, and so which part of an engine judges it.</summary>
internal enum PropertyKind
{
    /// <summary>Some step breaks it, and a monitor sees that step.</summary>
    Safety,

    /// <summary>It claims that some state is reachable, so one execution proves it.</summary>
    Reachability,

    /// <summary>A fair loop breaks it, in which some process needs progress and makes none.</summary>
    Progress,

    /// <summary>A loop breaks it, fair or not, in which some call takes steps and does not return.</summary>
    Nonblocking,

    /// <summary>A fair loop breaks it, in which an obligation of the protocol's own stays pending.</summary>
    Temporal,

    /// <summary>It is a formula of a specification, some part of which only an endless execution can break.</summary>
    EndlessFormula,
}

/// <summary>The most that the other processes may do in a loop that is to break a property by holding up one process.</summary>
internal enum OthersMay
{
    StandStill,

    /// <summary>They may take steps, but complete no operation.</summary>
    Move,
    Complete,
}

/// <summary>
/// All that the engines know of one property. They ask this, and never its name, which a protocol's own property may have taken.
/// <see cref="BuiltInProperties"/> is the table of the built-in ones. The defaults suit a safety property that is judged on request.
/// </summary>
internal sealed record PropertyDescriptor
{
    private PropertyDescriptor(string name, PropertyKind kind) => (Name, Kind) = (name, kind);

    public string Name { get; }

    public PropertyKind Kind { get; }

    /// <summary>This matters only to the kinds <see cref="PropertyKind.Progress"/> and <see cref="PropertyKind.Nonblocking"/>.</summary>
    public OthersMay Others { get; private init; }

    /// <summary>What the protocol has declared, if the property is its own.</summary>
    public StateClaim? Own { get; private init; }

    /// <summary>Makes the monitor of a built-in safety property. It may return null only where no step could break the property.</summary>
    public MonitorFactory? NewMonitor { get; private init; }

    /// <summary>Why it does not apply to a protocol, in words that follow the protocol's name, or null if it applies.</summary>
    public Func<ProtocolTraits, string?> WhyNot { get; init; } = _ => null;

    /// <summary>Whether a protocol lists it among those that it offers. If not, it can still be asked for by name.</summary>
    public bool IsListed { get; init; } = true;

    /// <summary>Whether the table of verdicts judges every lock on it.</summary>
    public bool IsTabulated { get; init; } = true;

    /// <summary>Whether a protocol to which it applies claims it, if that protocol lists no claims.</summary>
    public Func<ProtocolTraits, bool> IsDefaultClaim { get; init; } = _ => false;

    /// <summary>Whether it is claimed whatever a protocol lists, as what was declared and went unjudged would let a broken one hold.</summary>
    public bool IsAlwaysClaimed { get; init; }

    /// <summary>A property that a protocol may list in place of this one, although this one <see cref="IsAlwaysClaimed"/>.</summary>
    public string? Alternative { get; init; }

    /// <summary>The built-in property whose claim is also a claim of this one, or null.</summary>
    public Func<ProtocolTraits, string?> ClaimedWith { get; init; } = _ => null;

    /// <summary>Whether it speaks of the order of doorways, and so means nothing where a doorway can wait.</summary>
    public bool NeedsDoorway { get; init; }

    /// <summary>Whether it speaks of those who are kept out, and so means nothing where all may be inside together.</summary>
    public bool NeedsConflict { get; init; }

    /// <summary>Whether each violation is the doing of one or two processes, whatever the others did to bring it about.</summary>
    public Func<Sharing, bool> IsOfPairs { get; init; } = _ => false;

    /// <summary>Whether it can be judged among a lock's survivors, although the last steps of a crashed process are lost.</summary>
    public bool SurvivesGaps { get; init; }

    /// <summary>If set, tells whether it speaks of an object's operation. It may hold only once a call of such a one has returned.</summary>
    public Func<Declaration, int, bool>? SpeaksOf { get; init; }

    /// <summary>What a verdict that it holds must add, or null.</summary>
    public Func<Declaration, string?> Caveat { get; init; } = _ => null;

    /// <summary>Whether only an endless execution can break it.</summary>
    public bool IsLiveness => Kind is not (PropertyKind.Safety or PropertyKind.Reachability);

    /// <summary>Whether one process that starves in a fair loop breaks it, although the others complete operations.</summary>
    public bool ForbidsStarvation => Kind == PropertyKind.Progress && Others == OthersMay.Complete;

    public static PropertyDescriptor Safety(string name, MonitorFactory monitor) => new(name, PropertyKind.Safety) { NewMonitor = monitor };

    public static PropertyDescriptor Progress(string name, OthersMay others) => new(name, PropertyKind.Progress) { Others = others };

    public static PropertyDescriptor Nonblocking(string name, OthersMay others) => new(name, PropertyKind.Nonblocking) { Others = others };

    public static PropertyDescriptor Of(StateClaim claim)
    {
        var kind = claim switch
        {
            { IsTemporal: true } => PropertyKind.Temporal,
            { Kind: ClaimKind.EndlessFormula } => PropertyKind.EndlessFormula,
            { Kind: ClaimKind.Reachable } => PropertyKind.Reachability,
            _ => PropertyKind.Safety,
        };
        return new(claim.Name, kind)
        {
            Own = claim,
            IsDefaultClaim = _ => true,
            IsAlwaysClaimed = true,
        };
    }
}

/// <summary>Makes a property's monitor for one execution or, if it is <paramref name="forSearch"/>, one whose state can be saved.</summary>
internal delegate PropertyMonitor? MonitorFactory(Declaration declaration, bool forSearch);
