namespace Doorway.Model;

internal sealed class ExclusionMonitor(Sharing sharing)
    : PropertyMonitor(EventKindSet.Of(EventKind.Enter, EventKind.Leave, EventKind.Fault, EventKind.Crash))
{
    private ProcessSet inside;

    /// <summary>The processes inside that entered in shared mode.</summary>
    private ProcessSet shared;

    /// <summary>What a finding calls a process.</summary>
    public Func<int, string> NameOf { get; init; } = process => $"{process}";

    public override bool AgreesToSwaps() => true;

    public override void Observe(ReadOnlySpan<Event> step, List<Finding> findings)
    {
        foreach (ref readonly var e in step)
        {
            if (e.Withdraws)
            {
                inside.Remove(e.Process);
                shared.Remove(e.Process);
            }

            if (e.Kind != EventKind.Enter)
                continue;
            if (e.IsShared)
                shared.Add(e.Process);
            if (sharing.Against(e.Process, inside, shared) is { IsEmpty: false } others)
                findings.Add(new(Property.Exclusion, Describe(e.Process, others), others.With(e.Process)));
            inside.Add(e.Process);
        }
    }

    public override void Save(List<long> state) => state.AddRange((long)inside.Bits, (long)shared.Bits);

    public override void Load(ref StateReader state)
    {
        inside = new((ulong)state.Next());
        shared = new((ulong)state.Next());
    }

    private string Describe(int late, ProcessSet others)
    {
        string Mode(int process) => shared.Contains(process) ? "shared" : "exclusive";
        var first = others.At(0);
        return !sharing.HasModes ? $"process {NameOf(late)} entered its critical section while process {NameOf(first)} was in its own"
            : others.With(late).Except(shared).IsEmpty
                ? $"process {NameOf(late)} entered with {Names.Count(others.Count, "other")} inside, and at most {sharing.MostInside} may be there together"
            : $"process {NameOf(late)} entered in {Mode(late)} mode while process {NameOf(first)} was inside in {Mode(first)} mode";
    }
}
