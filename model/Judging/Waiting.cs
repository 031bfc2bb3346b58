namespace Doorway.Model;

internal static class Waiting
{
    /// <summary>Whether a running process would surely get past its next action on these registers. A lucky flicker does not count.</summary>
    public static bool CanPass(this Automaton process, Memory memory)
    {
        var next = process.Next;
        if (next.Kind == EventKind.Atomic)
            return !process.Outcome(0, register => memory[register, 0].Stored).Waits;
        if (!process.MayWait)
            return true;
        if (!next.OnRegister)
            return !process.WouldWait(0);
        var register = memory[next.Id, next.Round];
        for (var k = 0L; k < Math.Min(register.Choices(next.Kind), Domain.EnumerableSize); k++)
            if (process.WouldWait(register.Choice(next, k)))
                return false;
        return true;
    }
}
