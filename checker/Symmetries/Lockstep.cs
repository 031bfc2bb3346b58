namespace Doorway.Checker;

/// <summary>
/// Guesses a renaming by walking each process's table beside that of its image. Where one reads <c>next[2]</c> and the other
/// <c>next[5]</c>, those registers must change places; where one writes 2 and the other 5, those values must.
/// </summary>
internal sealed class Lockstep
{
    private const int Unpaired = -1;

    private readonly List<DeclaredRegister> declared;
    private readonly RegisterUse use;
    private readonly int[] processes;
    private readonly Func<int, bool?> flips;
    private readonly int[] registers;
    private readonly long[]?[] values;
    private readonly List<(Node Own, Node Image)> pairs = [];
    private readonly HashSet<(Node, Node)> seen = [];
    private int learnt;

    /// <param name="view">The protocol.</param>
    /// <param name="processes">The image of each process.</param>
    /// <param name="flips">Whether a register's two values change places, or null if that is left to the walk.</param>
    public Lockstep(View view, int[] processes, Func<int, bool?> flips)
    {
        declared = [.. view.Declaration.Registers];
        use = view.Use;
        this.processes = processes;
        this.flips = flips;
        registers = [.. declared.Select(_ => Unpaired)];
        values = new long[declared.Count][];
        foreach (var (p, image) in processes.Index())
            Meet(view.Tables.Processes[p].First, view.Tables.Processes[image].First);
    }

    /// <summary>A register that has been read, though nothing says yet what becomes of its values.</summary>
    public int? Undecided { get; private set; }

    /// <summary>Walks as far as what is known allows. False if the tables differ.</summary>
    public bool Walk()
    {
        for (var before = -1; before < learnt; )
        {
            before = learnt;
            Undecided = null;
            for (var k = 0; k < pairs.Count; k++)
                if (!Compare(pairs[k].Own, pairs[k].Image))
                    return false;
        }

        return true;
    }

    /// <summary>Walks to the end, leaving in order the values that nothing decides. Null if the tables differ.</summary>
    public Renaming? Finish()
    {
        for (var before = -1; before < learnt; )
        {
            if (!Walk())
                return null;
            before = learnt;
            PairOtherValues();
        }

        foreach (var register in declared)
            if (registers[register.Id] == Unpaired)
                PairRegisters(register.Id, register.Id);
        PairOtherValues();
        return new(processes, registers, values!);
    }

    private bool Compare(Node own, Node image)
    {
        if (own.Results != image.Results || own.Results == 0 || own.Next.Kind != image.Next.Kind)
            return own.Results == 0 && image.Results == 0;
        if (own.Next.OnRegister && !PairRegisters(own.Next.Id, image.Next.Id))
            return false;
        var reads = own.Next.Kind is EventKind.Read or EventKind.Update;
        foreach (var input in use.Inputs(own))
        {
            if (input == Node.FaultBegins)
                continue;
            var mirrored = reads ? values[own.Next.Id]![input] : input;
            if (mirrored == Unpaired)
                Undecided ??= own.Next.Id;
            else if (!Follow(own.Edges[input], image.Edges[mirrored]))
                return false;
        }

        return true;
    }

    private bool Follow(Edge own, Edge image)
    {
        if (own.Step.Length != image.Step.Length || own.Target is null != image.Target is null)
            return false;
        if (own.Target is not null)
            Meet(own.Target, image.Target!);
        return own.Action is not { OnRegister: true, Kind: not EventKind.Read } write
            || PairValues(write.Id, write.Written, image.Action.Written);
    }

    private void Meet(Node own, Node image)
    {
        if (seen.Add((own, image)))
            pairs.Add((own, image));
    }

    private bool PairRegisters(int own, int image)
    {
        if (registers[own] != Unpaired || registers[image] != Unpaired || declared[own].Rules != declared[image].Rules)
            return registers[own] == image;
        registers[own] = image;
        registers[image] = own;
        values[own] = [.. Enumerable.Repeat(Unpaired, (int)declared[own].Rules.Size)];
        values[image] = own == image ? values[own] : [.. values[own]!];
        learnt++;
        if (flips(own) is { } isFlipped)
            return PairValues(own, 0, isFlipped ? 1 : 0);
        return declared[own].Initial is not { } first || declared[image].Initial is { } other && PairValues(own, first, other);
    }

    private bool PairValues(int register, long own, long image)
    {
        var forth = values[register]!;
        var back = values[registers[register]]!;
        if (forth[own] != Unpaired || back[image] != Unpaired)
            return forth[own] == image;
        forth[own] = image;
        back[image] = own;
        learnt++;
        if (forth.Length == 2)
            PairValues(register, 1 - own, 1 - image);
        return true;
    }

    private void PairOtherValues()
    {
        List<long> Left(int register) => [.. values[register]!.Index().Where(each => each.Item == Unpaired).Select(each => each.Index)];
        foreach (var register in declared.Where(register => registers[register.Id] != Unpaired))
        foreach (var (own, image) in Left(register.Id).Zip(Left(registers[register.Id])))
            PairValues(register.Id, own, image);
    }
}
