namespace Doorway.Model;

// Which properties a protocol offers, and which it claims.
internal sealed partial class Declaration
{
    public string[] Claims { get; }

    /// <summary>The properties to judge.</summary>
    public string[] Properties { get; }

    /// <summary>Those of <see cref="Properties"/> that are the protocol's own.</summary>
    public IEnumerable<StateClaim> JudgedStateClaims => StateClaims.Where(claim => Properties.Contains(claim.Name));

    public IEnumerable<string> BuiltInProperties => Definition.HasAssertions ? [.. Property.All, Property.Assertions] : Property.All;

    /// <summary>The properties that this protocol offers. Wait-freedom without a bound is judged only where it is asked for by name.</summary>
    public IEnumerable<string> Askable =>
        BuiltInProperties.Concat(Property.Later).Where(name => WhyNot(name) is null).Union(StateClaims.Select(claim => claim.Name));

    private bool HasStepBounds => OperationsById.Exists(operation => operation.MostSteps is not null);

    public StateClaim? OwnProperty(string name) => StateClaims.Find(claim => claim.Name == name);

    /// <summary>Whether the property claims that some state is reachable, so that one execution proves it.</summary>
    public bool NeedsWitness(string property) => OwnProperty(property)?.Kind == ClaimKind.Reachable;

    /// <summary>Whether only an endless execution can break it.</summary>
    public bool IsLiveness(string property) =>
        Property.IsProgress(property) || IsNonblocking(property) || OwnProperty(property) is { IsEndless: true };

    /// <summary>Whether it says that calls return with no fairness at all.</summary>
    public bool IsNonblocking(string property) =>
        property == Property.WaitFreedom
            ? !HasStepBounds
            : property is Property.LockFreedom or Property.ObstructionFreedom && OwnProperty(property) is null;

    /// <summary>Whether it is the built-in one, and not a property of the protocol's own that has this name.</summary>
    public bool IsHandoff(string property) => property == Property.Handoff && OwnProperty(property) is null;

    /// <summary>Whether each violation is the doing of one or two processes, whatever the others did to bring it about.</summary>
    public bool IsOfPairs(string property) =>
        IsHandoff(property) || Property.IsOfPairs(property) && (property == Property.Assertions || !Sharing.HasLimit);

    /// <summary>Such as ", with max-ticket=4": the parameters that keep a search finite.</summary>
    public string Limits() =>
        Parameters.FindAll(parameter => parameter.Role != ParameterRole.Plain && ValueOf(parameter) is not null) is { Count: > 0 } limits
            ? $", with {string.Join(" and ", limits.Select(parameter => $"{parameter.Name}={ValueOf(parameter)}"))}"
            : "";

    /// <summary>The advice after a cut-off. A bound that is a constant has no parameter to set.</summary>
    public string RaiseTheBound() => Limits() == "" ? "raise the bound" : "raise the bound with --param";

    private string Spelling(string property) =>
        Askable.Contains(property)
            ? property
            : Askable.FirstOrDefault(name => name.Equals(property, StringComparison.OrdinalIgnoreCase)) ?? property;

    private bool IsStated(string property) => property == Property.Assertions || OwnProperty(property) is not null;

    // A lock is of no use if the next one inside cannot see what the last one wrote.
    private IEnumerable<string> WithHandoff(string claim) =>
        claim == Property.Exclusion && Medium.DelaysWrites ? [claim, Property.Handoff] : [claim];

    private IEnumerable<string> DefaultClaims() =>
        Askable.Where(name =>
            name switch
            {
                Property.Exclusion or Property.Linearizability or Property.Fifo or Property.SlotExclusion or Property.WaitFreedom => true,
                Property.DeadlockFreedom => IsLock || Channel is not null,
                _ => IsStated(name),
            }
        );

    // What was declared and then went unjudged would let a broken protocol hold. A channel may claim one of its two properties alone.
    private IEnumerable<string> Declared() =>
        Askable.Where(name =>
            name is Property.Fifo
                ? Definition.About.Claims?.Select(Spelling).Contains(Property.SlotExclusion) != true
                : name is Property.Linearizability or Property.WaitFreedom || IsStated(name)
        );

    private string? WhyNot(string property) =>
        property switch
        {
            Property.Exclusion or Property.Handoff or Property.Fcfs or Property.BoundedWaiting when !IsLock => "is not a lock",
            Property.LockFreedom or Property.ObstructionFreedom when IsLock => "is a lock, whose processes wait for each other",
            Property.DeadlockFreedom
            or Property.LockoutFreedom
            or Property.LockFreedom
            or Property.ObstructionFreedom when !HasOperations => "declares no operation",
            Property.Linearizability when IsLock || SequentialSpecification is null => "has no sequential specification",
            Property.Fifo or Property.SlotExclusion when IsLock || Channel is null => "is not a channel",
            Property.WaitFreedom when IsLock || !HasStepBounds => "declares no step bound for any operation",
            Property.Assertions when !Definition.HasAssertions => "has no assertion",
            _ => null,
        };
}
