namespace Doorway.Model;

/// <summary>
/// Follows a liveness property of the protocol's own. It finds nothing by itself: it tells in which states the property has a pending
/// obligation, and <see cref="Liveness"/> says what a loop through those means.
/// </summary>
internal sealed class TemporalMonitor(Declaration declaration, IReadOnlyList<long> registers, StateClaim claim)
    : PropertyMonitor(StateFollower.Watches(declaration) | EventKindSet.Of(EventKind.CutOff))
{
    private static readonly List<Passage> NoPassages = [];

    private readonly StateFollower now = new(declaration, registers);
    private readonly ProcessSet[] asked = new ProcessSet[declaration.Labels.Length];

    /// <summary>
    /// Whether the premise was true in any state that it was shown. This is evidence for the whole search, and so is not saved.
    /// </summary>
    private bool hasSeenPremise;

    /// <summary>What is true only after a cut-off is never judged, and so is no evidence.</summary>
    private bool isCutOff;

    public StateClaim Claim => claim;

    /// <summary>
    /// Whether an obligation is pending: the test is false now and, if there is a premise, has been ever since that was true.
    /// </summary>
    public bool IsPending { get; private set; }

    private FleetingPlaces Fleeting => field ??= new(declaration, now);

    /// <summary>Whether an obligation is pending in a state that such a monitor has saved.</summary>
    public static bool IsPendingIn(ReadOnlySpan<long> saved) => saved[0] == 1;

    public override void Observe(ReadOnlySpan<Event> step, List<Finding> findings)
    {
        var passages = Fleeting.Within(step);
        var (metBefore, dueBefore) = (Meeting(passages), FallingDue(passages));
        now.Observe(step);
        var met = new InPassing(metBefore, Meeting(passages));
        var due = new InPassing(dueBefore, FallingDue(passages));
        foreach (ref readonly var e in step)
            isCutOff |= e.Kind == EventKind.CutOff;

        // No counterexample may rest on a place that no state shows. Where such a place might have made one, there is a doubt.
        var isDueInPassing = claim.Premise is not null && due.IsSure && !met.IsPossible;
        var isDue = claim.Premise is null ? !met.IsPossible : isDueInPassing || now.Evaluate(claim.Premise, asked);
        var isMet = now.Evaluate(claim.Test, asked);
        var mayBeExcused = met.IsPossible && (claim.Premise is null || IsPending && !met.IsSure);
        IsPending = (IsPending && !met.IsPossible || isDue) && !isMet;
        if (isCutOff)
            return;
        hasSeenPremise |= isDue;
        Fleeting.Show(step);
        if (IsPending || isMet && claim.Kind != ClaimKind.EventuallyAlways)
            return;
        if (mayBeExcused)
            Fleeting.Doubt(claim, met.Passages.First(), surely: true);
        foreach (var passage in due.IsPossible ? due.Passages : [])
            Fleeting.Doubt(claim, passage, due.IsSure);
    }

    public override void AddEvidence(Evidence evidence)
    {
        declaration.NoteAsked(evidence, claim.Name, asked);
        Fleeting.AddEvidence(evidence);
        if (hasSeenPremise)
            evidence.Premises.Add(claim.Name);
    }

    public override void Save(List<long> state)
    {
        state.AddRange(IsPending ? 1 : 0, isCutOff ? 1 : 0);
        now.Save(state);
    }

    public override void Load(ref StateReader state)
    {
        IsPending = state.Next() == 1;
        isCutOff = state.Next() == 1;
        now.Load(ref state);
    }

    /// <summary>The passages at whose places the property gets what it waits for.</summary>
    private List<Passage> Meeting(List<Passage> passages) =>
        passages.Count == 0 || claim.Kind == ClaimKind.EventuallyAlways
            ? NoPassages
            : passages.FindAll(passage => Fleeting.SinglesOut(claim.Test, true, passage));

    /// <summary>The passages at whose places an obligation would arise.</summary>
    private List<Passage> FallingDue(List<Passage> passages) =>
        passages.Count == 0 ? NoPassages
        : claim.Kind == ClaimKind.EventuallyAlways
            ? passages.FindAll(passage =>
                Fleeting.SinglesOut(claim.Test, false, passage) || Fleeting.SinglesOutAmongOthers(claim.Test, false, passage)
            )
        : passages.FindAll(passage => claim.Premise is { } premise && Fleeting.SinglesOut(premise, true, passage));

    /// <summary>The passages at which a test is true, with the registers as they were before the step, and as they are after it.</summary>
    private readonly record struct InPassing(List<Passage> Before, List<Passage> After)
    {
        public bool IsPossible => Before.Count + After.Count > 0;

        public bool IsSure => IsPossible && Before.Intersect(After).Any();

        public IEnumerable<Passage> Passages => Before.Union(After);
    }
}
