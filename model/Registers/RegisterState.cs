namespace Doorway.Model;

/// <summary>The state of one register, and the only statement of what each kind of register may do.</summary>
internal sealed class RegisterState(RegisterRules rules, long initial)
{
    /// <summary>Up to this size every value is a likely flicker; beyond it, only values that hurt are drawn.</summary>
    private const long SmallDomain = 16;

    private ProcessSet writers;
    private long[] open = [];
    private bool clobbered;

    public long Stored { get; private set; } = initial;

    public ProcessSet Writers => writers;

    public bool IsBeingWritten => !writers.IsEmpty;

    /// <summary>Whether the access may yield any value of the domain. If not, <see cref="Choice"/> lists what it may yield.</summary>
    public bool IsWild(EventKind access) =>
        rules.Kind == RegisterKind.Safe
        && access switch
        {
            EventKind.Read => IsBeingWritten,
            EventKind.EndWrite => clobbered && writers.Count == 1,
            _ => false,
        };

    public long Choices(EventKind access) =>
        IsWild(access) ? rules.Size
        : access == EventKind.Read ? 1 + writers.Count
        : 1;

    /// <summary>A read and an update yield the value read; the end of a write yields the value that it leaves.</summary>
    public long Choice(in Event access, long index) =>
        IsWild(access.Kind)
            ? index
            : access.Kind switch
            {
                EventKind.Read => index == 0 ? Stored : OpenValue(writers.At((int)index - 1)),
                EventKind.Update => Stored,
                EventKind.EndWrite => rules.StoresSeparately ? Stored : access.Written,
                _ => 0,
            };

    public bool Allows(in Event access, long result)
    {
        if (!IsBeingWritten)
            return result == Choice(access, 0);
        var choices = Choices(access.Kind);
        if (IsWild(access.Kind))
            return result >= 0 && result < choices;
        for (var index = 0; index < choices; index++)
            if (Choice(access, index) == result)
                return true;
        return false;
    }

    public long Draw(in Event access, Rng rng)
    {
        var choices = IsBeingWritten ? Choices(access.Kind) : 1;
        return choices == 1 ? Choice(access, 0)
            : IsWild(access.Kind) && choices > SmallDomain ? Hurtful(rng)
            : Choice(access, rng.Below(choices));
    }

    public void Apply(in Event access)
    {
        switch (access.Kind)
        {
            case EventKind.Write or EventKind.Update or EventKind.Store:
            case var _ when access.IsArrival:
                Stored = access.Written;
                break;
            case EventKind.BeginWrite:
                clobbered |= IsBeingWritten && rules.Kind == RegisterKind.Safe;
                writers.Add(access.Process);
                OpenValue(access.Process) = access.Written;
                break;
            case EventKind.EndWrite:
                writers.Remove(access.Process);
                clobbered &= IsBeingWritten;
                Stored = access.Value;
                break;
        }
    }

    /// <summary>Ends whatever a crashed process had begun here, leaving <paramref name="value"/>.</summary>
    public void Recover(int process, long value)
    {
        writers.Remove(process);
        Stored = value;
        clobbered = false;
    }

    public RegisterState Copy()
    {
        var copy = (RegisterState)MemberwiseClone();
        copy.open = [.. open];
        return copy;
    }

    /// <summary>The state that it would be in if processes and values had these other numbers.</summary>
    public RegisterState Renamed(int[] processes, long[] values)
    {
        var isSafe = rules.Kind == RegisterKind.Safe;
        var renamed = new RegisterState(rules, isSafe && IsBeingWritten ? 0 : values[Stored]) { clobbered = clobbered };
        foreach (var writer in writers)
        {
            renamed.writers.Add(processes[writer]);
            renamed.OpenValue(processes[writer]) = isSafe ? 0 : values[OpenValue(writer)];
        }

        return renamed;
    }

    public void Reset(long value)
    {
        Stored = value;
        writers = default;
        clobbered = false;
    }

    /// <summary>Writes what the future depends on. No value of a safe register matters while it is being written.</summary>
    public void Save(List<long> state)
    {
        var safe = rules.Kind == RegisterKind.Safe;
        state.Add((long)writers.Bits);
        state.Add(safe && IsBeingWritten ? (clobbered ? 1 : 0) : Stored);
        if (safe)
            return;
        foreach (var writer in writers)
            state.Add(OpenValue(writer));
    }

    public void Load(ref StateReader state)
    {
        var safe = rules.Kind == RegisterKind.Safe;
        writers = new((ulong)state.Next());
        Stored = state.Next();
        clobbered = safe && IsBeingWritten && Stored == 1;
        if (safe)
            return;
        foreach (var writer in writers)
            OpenValue(writer) = state.Next();
    }

    private ref long OpenValue(int process)
    {
        var index = rules.SeveralWriters ? process : 0;
        if (index >= open.Length)
            Array.Resize(ref open, index + 1);
        return ref open[index];
    }

    // A drawn value is at most one above the old and the new value, so that tickets grow no faster than they are taken.
    private long Hurtful(Rng rng)
    {
        var old = Stored;
        var fresh = OpenValue(writers.At(rng.Below(writers.Count)));
        var mask = (long)rng.Next();
        var value = rng.Below(6) switch
        {
            0 => 0,
            1 => old,
            2 => fresh,
            3 => old + rng.Below(2) * 2 - 1,
            4 => fresh + rng.Below(2) * 2 - 1,
            _ => old & mask | fresh & ~mask,
        };
        return Math.Clamp(value, 0, Math.Min(Math.Max(old, fresh) + 1, rules.Size - 1));
    }
}
