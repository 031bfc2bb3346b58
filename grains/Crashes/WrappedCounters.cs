namespace Doorway.Grains;

/// <summary>
/// Watches for a counter that wraps round, as a lock's tickets may. That is safe for a bounded number of attempts at a time, and a process
/// that begins again leaves its last attempt behind.
/// </summary>
internal sealed class WrappedCounters(Declaration declaration)
{
    private DeclaredRegister? wrapped;
    private bool hasRestarted;

    /// <summary>What to say beside a violation, if that may be its cause.</summary>
    public string? Hint =>
        hasRestarted && wrapped is { } counter
            ? $"{counter.Name(0)} wraps round after {counter.Rules.Size:N0} values, and a process began again; "
                + "if it never gave back a value that it had taken, two may have had the same, which a wider counter would not allow"
            : null;

    public void Observe(ReadOnlySpan<Event> step)
    {
        foreach (ref readonly var e in step)
        {
            hasRestarted |= e.Kind == EventKind.Restart;
            if (e is not { Kind: EventKind.Update, Form: UpdateForm.Add, Written: 0 })
                continue;
            var register = declaration.Registers[e.Id];
            if (register.Owner is null && e.Value == register.Rules.Size - 1)
                wrapped = register;
        }
    }
}
