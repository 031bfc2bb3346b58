namespace Doorway.Languages.Tla;

/// <summary>Takes each labelled step as one action: a plain access if that is all it needs, and else an atomic block.</summary>
internal sealed class WholeStepProcess(Declaration declaration, int id, DeclaredAlgorithm algorithm)
    : AlgorithmProcess(declaration, id, algorithm)
{
    /// <summary>The last evaluation at this label. A block is tried for each of its outcomes, and again when it is taken.</summary>
    private Trial? last;

    public override bool WouldWait(long value) => Try(_ => value).Steps is { Outcomes: [], Failure: null };

    public override BlockRun TryBlock(long choice, BlockReader read)
    {
        var (reads, lacks, found) = Try(read);
        List<Event> parts = [.. reads];
        if (found is not { Outcomes: [_, ..] outcomes })
            return new(InBlock(parts)) { Lacks = lacks, Waits = found is { Failure: null } };
        var taken = (long)((ulong)choice % (ulong)outcomes.Length);
        if (outcomes.Length > 1)
            parts.Add(Own(EventKind.Choose, outcomes.Length) with { Value = taken });
        parts.AddRange(Shared(outcomes[taken]).Select(write => Access(EventKind.Write, write.Cell, (Value)write.Value)));
        return new(InBlock(parts)) { Choices = outcomes.Length > 1 ? [(taken, outcomes.Length)] : [] };
    }

    protected override void Begin()
    {
        last = null;
        var (_, lacks, found) = Try(_ => null);
        if (lacks is { } register && Station.IsOneRead)
            Ask(Own(EventKind.Read, register), mayWait: true);
        else if (found is { Outcomes: [var only] } && Shared(only).ToList() is { Count: <= 1 } writes)
            Ask(writes is [var write] ? Access(EventKind.Write, write.Cell, (Value)write.Value) : Own(EventKind.Skip, 1));
        else
            Ask(Own(EventKind.Atomic, 0), mayWait: true);
    }

    protected override void Took(in Event action, int place)
    {
        var (isBlock, value, register) = (action.Kind == EventKind.Atomic, action.Value, action.Id);
        var trial = Try(isBlock ? BlockRun.ReaderOf(steps.Taken) : each => each == register ? value : null);
        if (trial.IsCutOff)
        {
            Note(EventKind.CutOff);
            return;
        }

        var (outcomes, failure, trails) = trial.Steps ?? throw new InvalidOperationException("a step has read more than it asked for");
        if (failure is not null)
            Fail(failure, trails[0]);
        else if (outcomes is [])
            Wait(action, place);
        else
            Finish(outcomes[isBlock ? value : 0], trails[isBlock ? (int)value : 0], trial.Reads);
    }

    private static List<Event> InBlock(List<Event> parts) => parts.ConvertAll(part => part with { Traits = EventTraits.InBlock });

    private IEnumerable<CellWrite> Shared(CellWrite[] writes) => writes.Where(write => Algorithm.Homes[write.Cell].IsRegister);

    private Trial Try(BlockReader read)
    {
        if (last is { Steps: not null } && last.Reads.TrueForAll(each => read(each.Id) == each.Value))
            return last;
        List<Event> reads = [];
        int? lacks = null;
        Value Read(int cell)
        {
            var access = Access(EventKind.Read, cell);
            if (read(access.Id) is not { } code)
            {
                lacks = access.Id;
                throw new Interruption();
            }

            reads.Add(access with { Value = code });
            var value = (Value)Algorithm.Decode(cell, code);
            return StopsOnReading(cell, value) ? throw new Interruption() : value;
        }

        try
        {
            return last = new(reads, null, Evaluate(Read));
        }
        catch (Interruption)
        {
            return new(reads, lacks, null);
        }
    }

    /// <summary>It has its <paramref name="Steps"/> unless it <paramref name="Lacks"/> a register, or is cut off.</summary>
    private sealed record Trial(List<Event> Reads, int? Lacks, Evaluation? Steps)
    {
        /// <summary>Whether its last read gave a value beyond the constraint.</summary>
        public bool IsCutOff => Lacks is null && Steps is null;
    }
}
