namespace Doorway.Checker;

/// <summary>The tables of a declaration's processes and registers, which all searches of one check share.</summary>
internal sealed class SearchTables
{
    public SearchTables(
        Declaration declaration,
        IPurityWatch purity,
        SearchProgress progress,
        bool needsSections,
        int mostMerged = int.MaxValue
    )
    {
        Declaration = declaration;
        Purity = purity;
        Progress = progress;
        Processes = [.. Enumerable.Range(0, declaration.Processes).Select(id => new ProcessTable(declaration, id, purity, Budget))];
        Registers = [.. declaration.Registers.Select(register => new RegisterTable(register, declaration.Processes))];
        Parts =
        [
            .. Enumerable
                .Range(0, declaration.Medium.PartsAmong(declaration.Processes))
                .Select(part => new PartTable(declaration.Medium, part)),
        ];
        if (declaration.Registers.FirstOrDefault(register => !register.Rules.IsEnumerable && MayHoldAnything(register)) is { } tooLarge)
            throw new BadInputException(
                $"check would have to try every value of {tooLarge.Family.Name}, and its domain {tooLarge.Family.Domain} is too large; "
                    + RegisterTable.HowToBound
                    + (tooLarge.Initial is null ? "" : ", or leave out --fault")
            );

        // Safety alone needs only the notes that its monitors watch.
        EventKindSet? observed =
            needsSections || declaration.Fault != Fault.None
                ? null
                : PropertyMonitor.WatchedBy(PropertyMonitors.For(declaration, declaration.Properties, declaration.Defaults));

        progress.Growth ??= new(this);
        if (
            declaration.Definition.CanBeTabulatedAhead
            && declaration.Surroundings is null
            && declaration.Registers.All(register => register.Rules.IsEnumerable && !register.Family.IsSeries)
        )
            TableClosure.Close(Processes, declaration, purity, progress, observed, mostMerged);
    }

    public Declaration Declaration { get; }

    public SearchProgress Progress { get; }

    public Budget Budget => Progress.Budget;

    public IPurityWatch Purity { get; }

    public ProcessTable[] Processes { get; private set; }

    public RegisterTable[] Registers { get; }

    /// <summary>The tables of the parts of the medium. Plain memory has none.</summary>
    public PartTable[] Parts { get; }

    /// <summary>Whether every process's table has all its edges, so that it can be studied before a search.</summary>
    public bool AreClosed => Array.TrueForAll(Processes, table => table.IsClosed);

    /// <summary>How many of the processes' tables are merged.</summary>
    public int Merged => Processes.Count(table => table != table.Unmerged);

    /// <summary>Whether some search has reached a cut-off.</summary>
    public bool HasCutOff =>
        Array.Exists(Processes, table =>
            table.First.Section == Section.CutOff
            || table.Nodes.Exists(node => node.Edges.Values.Any(edge => edge is { TakenBy: not null, Target.Section: Section.CutOff }))
        );

    /// <summary>Where a state has a part of the medium: after the processes and the registers.</summary>
    public int FieldOfPart(int part) => Processes.Length + Registers.Length + part;

    /// <summary>By process, the loops that searches have taken so far.</summary>
    public CodeLoops[] Loops() => Array.ConvertAll(Processes, table => new CodeLoops(table));

    /// <summary>Whether any node that has been found so far is a strong wait.</summary>
    public bool HasStrongWaits => Array.Exists(Processes, table => table.Nodes.Exists(node => node.IsStrongWait));

    /// <summary>Guards the tables, which grow while several threads search.</summary>
    public Lock Gate { get; } = new();

    /// <summary>The tables of the same protocol under other bounds, as part of the same check.</summary>
    public SearchTables For(Declaration scaled, int mostMerged) => new(scaled, Purity, Progress, needsSections: true, mostMerged);

    /// <summary>The same, with every local state of the code apart.</summary>
    public SearchTables Unmerged()
    {
        var copy = (SearchTables)MemberwiseClone();
        copy.Processes = Array.ConvertAll(Processes, table => table.Unmerged);
        return copy;
    }

    private bool MayHoldAnything(DeclaredRegister register) =>
        Declaration.Fault == Fault.Fail || Declaration.Formal is null && Start.IsFree(Declaration, register);
}
