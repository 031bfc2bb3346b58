namespace Doorway.Model;

internal sealed class AssertionMonitor(int processes) : PropertyMonitor(EventKindSet.Of(EventKind.AssertionFails))
{
    public override bool AgreesToSwaps() => true;

    public override void Observe(ReadOnlySpan<Event> step, List<Finding> findings)
    {
        foreach (ref readonly var e in step)
            if (e.Kind == EventKind.AssertionFails)
                findings.Add(new(Property.Assertions, e.Message, ProcessSet.All(processes)));
    }

    public override void Save(List<long> state) { }

    public override void Load(ref StateReader state) { }
}
