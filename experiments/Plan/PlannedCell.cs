namespace Doorway.Experiments;

/// <summary>A cell with what is expected of it. One that does not fit its protocol is not run, and has a reason instead.</summary>
internal sealed record PlannedCell(ExperimentCell Cell, IProtocolDefinition Protocol, string? Skipped = null)
{
    public Verdict? Expected { get; init; }

    public IReadOnlyList<FigureBound> Bounds { get; init; } = [];

    /// <summary>How often it is run.</summary>
    public int Repeats { get; init; } = 1;

    /// <summary>A cell of its own for each repeat, or none if it is skipped. Each has its own result in the journal.</summary>
    public IReadOnlyList<PlannedCell> Runs =>
        field ??= Skipped is not null
            ? []
            :
            [
                .. Enumerable
                    .Range(0, Repeats)
                    .Select(k => new PlannedCell(Cell with { Repeat = k }, Protocol)
                    {
                        IsMeasured = Cell.Engine == Engine.Run && (Repeats > 1 || Bounds.Count > 0),
                    }),
            ];

    /// <summary>Of one of the <see cref="Runs"/>: whether its figures matter, so that the result of a release with fewer will not do.</summary>
    public bool IsMeasured { get; private init; }

    /// <summary>Those that it can measure.</summary>
    public IEnumerable<Figure> Figures => Figure.All.Where(figure => IsIn(figure.Scope));

    private bool IsIn(FigureScope scope) =>
        scope switch
        {
            FigureScope.Checks => Cell.Engine == Engine.Check,
            FigureScope.Samples => Cell.Engine != Engine.Check,
            FigureScope.Runs => Cell.Engine == Engine.Run,
            FigureScope.RunsOverRegisters => Cell.Engine == Engine.Run && Protocol is not RealClass,
            FigureScope.Messages => IsIn(FigureScope.RunsOverRegisters)
                || Cell.Engine == Engine.Simulate && Skipped is null && Cell.Instantiate(Protocol).Surroundings is { HasNetwork: true },
            FigureScope.RunsOfLocks => Cell.Engine == Engine.Run && Protocol.IsLock,
            FigureScope.RunsWithFaults => Cell.Values.ContainsKey("inject"),
            FigureScope.RunsWithCrashes => Protocol is not RealClass
                && Cell.Values.GetValueOrDefault("inject", [])
                    .Select(fault => Injection.Parse(fault).Kind)
                    .Any(kind => kind == InjectionKind.Random || Figure.Crashes(kind)),
            _ => true,
        };
}
