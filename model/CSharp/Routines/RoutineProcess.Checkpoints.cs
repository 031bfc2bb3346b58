namespace Doorway.Model;

// A process with handlers has long histories, which a search would otherwise replay from the start for each new step.
internal sealed partial class RoutineProcess
{
    public override Func<Automaton>? Checkpoint()
    {
        // These only save allocations, and would be most of the snapshot.
        (idleFrames, aside, Entered) = ([], null, null);
        if (HeapSnapshot.Of([this, code.Fields, .. code.Handlers.Functions], TreatmentOf) is not { } snapshot)
            return null;
        return () =>
        {
            snapshot.Restore();
            return this;
        };
    }

    private static HeapSnapshot.Treatment TreatmentOf(Type type)
    {
        Type[] own =
        [
            typeof(RoutineProcess),
            typeof(Frame),
            typeof(Timers),
            typeof(WaitCondition),
            typeof(UpdateFunction),
            typeof(BlockBody),
        ];
        Type[] shared =
        [
            typeof(IHandle),
            typeof(Declaration),
            typeof(DeclaredRegister),
            typeof(Domain),
            typeof(ProcessCode),
            typeof(Message),
        ];
        return Array.Exists(shared, type.IsAssignableTo) || type == typeof(Fingerprint) ? HeapSnapshot.Treatment.Skip
            : Array.Exists(own, type.IsAssignableTo) || IsOfLibrary(type) ? HeapSnapshot.Treatment.Save
            : typeof(IMachinery).IsAssignableFrom(type) ? HeapSnapshot.Treatment.Skip
            : HeapSnapshot.Treatment.Refuse;
    }

    /// <summary>Whether it is a struct of this library, the state of one of its routines, or a class on top of its protocols.</summary>
    private static bool IsOfLibrary(Type type)
    {
        while (CompiledCode.IsProtocolCode(type) && type.BaseType is { } below)
            type = below;
        return type.Assembly == typeof(RoutineProcess).Assembly && (type.IsValueType || type.Name.StartsWith('<') || type.IsAbstract);
    }
}
