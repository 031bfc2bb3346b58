namespace Doorway.Model;

/// <summary>Evaluates a protocol's invariants, and its claims that a state is reachable, after each step.</summary>
internal sealed class InvariantMonitor(Declaration declaration, IReadOnlyList<long> registers, List<StateClaim> claims)
    : PropertyMonitor(StateFollower.Watches(declaration))
{
    private readonly StateFollower now = new(declaration, registers);

    /// <summary>By claim, the labels that it has asked about.</summary>
    private readonly ProcessSet[][] asked = [.. claims.Select(_ => new ProcessSet[declaration.Labels.Length])];

    /// <summary>Whether each claim has had its witness. One is enough, and a search ends at the first.</summary>
    private readonly bool[] isWitnessed = new bool[claims.Count];

    /// <summary>Whether the tests only take notes, and so must be shown no state that executions do not have.</summary>
    public bool IsSurvey { get; init; }

    private FleetingPlaces Fleeting => field ??= new(declaration, now);

    public override void Observe(ReadOnlySpan<Event> step, List<Finding> findings)
    {
        if (!IsSurvey && Fleeting.Within(step) is { Count: > 0 } passages)
            ObservePassing(step, passages);
        else
            now.Observe(step);
        Fleeting.Show(step);
        for (var k = 0; k < claims.Count; k++)
        {
            var (name, test, kind) = claims[k];
            var isInvariant = kind == ClaimKind.Invariant;
            if (isWitnessed[k] || now.Evaluate(test, asked[k]) == isInvariant)
                continue;
            isWitnessed[k] = !isInvariant;
            findings.Add(
                isInvariant
                    ? new(name, $"{name} is false where {now.Describe()}", ProcessSet.All(declaration.Processes))
                    : new(name, $"{name} is true where {now.Describe()}", ProcessSet.All(declaration.Processes), FindingKind.Witness)
            );
        }
    }

    public override void AddEvidence(Evidence evidence)
    {
        foreach (var (k, claim) in claims.Index())
            declaration.NoteAsked(evidence, claim.Name, asked[k]);
        Fleeting.AddEvidence(evidence);
    }

    public override void Save(List<long> state) => now.Save(state);

    public override void Load(ref StateReader state) => now.Load(ref state);

    private void ObservePassing(ReadOnlySpan<Event> step, List<Passage> passages)
    {
        var pairs = (from claim in claims from passage in passages select (claim, passage)).ToList();
        bool Decides((StateClaim Claim, Passage Passage) pair)
        {
            var answer = pair.Claim.Kind != ClaimKind.Invariant;
            var decides = Fleeting.SinglesOut(pair.Claim.Test, answer, pair.Passage);
            if (decides || Fleeting.SinglesOutAmongOthers(pair.Claim.Test, answer, pair.Passage))
                Fleeting.Doubt(pair.Claim, pair.Passage, surely: false);
            return decides;
        }

        var before = pairs.FindAll(Decides);
        now.Observe(step);
        foreach (var (claim, passage) in pairs.FindAll(Decides).Intersect(before))
            Fleeting.Doubt(claim, passage, surely: true);
    }
}
