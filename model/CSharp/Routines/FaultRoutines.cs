namespace Doorway.Model;

/// <summary>The faults as routines, so that every engine runs them as it runs any other code.</summary>
internal static class FaultRoutines
{
    /// <summary>
    /// What a process does in a fault. These writes have no lines that a user could add fences to, so there is a fence at each end.
    /// </summary>
    public static async Routine Suffer(RoutineProcess process, Fault fault)
    {
        await process.Fence(default);
        var owned = process.Declaration.OwnedBy(process.Id);
        while (fault == Fault.Fail && await Pick(process, owned.Length + 1) is > 0 and var victim)
            await Write(process, owned[victim - 1], await Pick(process, Faults.Garbage(owned[victim - 1])));
        await (fault == Fault.Abort ? Abort(process) : Reset(process, [.. owned]));
        await process.Fence(default);
    }

    /// <summary>After a transient fault, the noncritical section aborts for as long as it lasts.</summary>
    public static async Routine Idle(RoutineProcess process)
    {
        while (await Pick(process, 2) == 1)
            await Abort(process);
    }

    private static async Routine Abort(RoutineProcess process)
    {
        List<DeclaredRegister> dirty = [];
        foreach (var register in process.Declaration.OwnedBy(process.Id))
        {
            if (register.Initial is null)
                continue;
            await new Step(process.AskRead(register, 0, default));
            if (process.Result != register.Initial)
                dirty.Add(register);
        }

        await Reset(process, dirty);
    }

    // The paper fixes no order for these writes, and no default for a register that may start with any value.
    private static async Routine Reset(RoutineProcess process, List<DeclaredRegister> left)
    {
        while (left.Count > 0)
        {
            var register = left[left.Count == 1 ? 0 : await Pick(process, left.Count)];
            left.Remove(register);
            await Write(process, register, register.Initial ?? await Pick(process, Faults.Garbage(register)));
        }
    }

    private static Step<int> Pick(RoutineProcess process, int alternatives) =>
        new(process.AskChoice(EventKind.Choose, alternatives, default), Domain.Naturals);

    private static Step Write(RoutineProcess process, DeclaredRegister register, long code) =>
        new(process.AskWrite(register, 0, code, default));
}
