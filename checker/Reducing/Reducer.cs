namespace Doorway.Checker;

/// <summary>Makes the reduced systems of one check. Each method gives null where its reduction does not apply.</summary>
internal sealed class Reducer(SearchTables tables)
{
    private const int StepsBeforeSearch = 30_000;

    /// <summary>From this many alike processes on, the order among two has fewer states than that among all.</summary>
    private const int ManyProcesses = 4;

    private readonly Declaration declaration = tables.Declaration;
    private readonly Folder folder = new(tables);

    /// <summary>A transient fault can begin at any hidden step, so none can be folded away.</summary>
    public bool MayApply => tables.AreClosed && declaration.Fault != Fault.Transient;

    public bool Applies => MayApply && Use.IsComplete;

    public Sampling Sampling => field ??= new(tables, Use);

    private RegisterUse Use => field ??= new(tables);

    /// <summary>
    /// The system for a search of safety. It may narrow some of the <paramref name="monitors"/> to one pair of processes, by changing that
    /// list.
    /// </summary>
    public ReducedSystem? ForSafety(List<PropertyMonitor> monitors, bool swapsProcesses)
    {
        if (!Applies || folder.Fold(ViewOfAll(monitors)) is not { } folded)
            return null;
        var ofValues = monitors.TrueForAll(monitor => monitor.IgnoresValues);
        var group = SymmetryGroup.Find(
            folded,
            swapsProcesses && ofValues && monitors.TrueForAll(monitor => monitor.AgreesToSwaps()),
            ofValues
        );
        if (
            group?.Classes is not [{ Length: >= ManyProcesses } all]
            || all.Length < declaration.Processes
            || declaration.Sharing.HasLimit
            || !monitors.Exists(monitor => monitor is OvertakingMonitor)
        )
            return new(folded, group);
        var pair = ProcessSet.Of(0).With(1);
        for (var k = 0; k < monitors.Count; k++)
            if (monitors[k] is OvertakingMonitor)
                monitors[k] = new PairMonitor(monitors[k], pair);
        return new(folded, group.Fixing(pair));
    }

    /// <summary>
    /// The system in which only two processes move. Threads may call it at once, after <see cref="Applies"/> has been asked.
    /// </summary>
    public ReducedSystem? ForPair(ProcessSet pair, List<PropertyMonitor> monitors) =>
        folder.Fold(new(tables, Use, pair, PropertyMonitor.WatchedBy(monitors))) is { } folded ? new(folded) : null;

    /// <summary>
    /// The system for a search of liveness. There is none with a cut-off, as the waits behind it are measured in steps; nor with a coin,
    /// which must stay apart from the choices before it; nor with strong fairness, which must see each wait.
    /// </summary>
    public ReducedSystem? ForLiveness() =>
        Applies
        && !Use.Has(EventKind.CutOff)
        && !Use.Has(EventKind.Coin)
        && !tables.HasStrongWaits
        && folder.Fold(ViewOfAll([]) with { KeepsSections = true }) is { } folded
            ? new(folded, SymmetryGroup.Find(folded, ofProcesses: false, ofValues: true))
            : null;

    private View ViewOfAll(List<PropertyMonitor> monitors)
    {
        Sampling.Extend(StepsBeforeSearch);
        return new(tables, Use, ProcessSet.All(declaration.Processes), PropertyMonitor.WatchedBy(monitors))
        {
            Watched = [.. Sampling.Unseen],
        };
    }
}
