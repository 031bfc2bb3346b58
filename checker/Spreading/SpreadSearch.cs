namespace Doorway.Checker;

/// <summary>
/// A breadth-first search whose states are kept, and expanded, by parts on other silos. No part begins a level before all have
/// finished the last, so the first finding is still at the end of a shortest path.
/// </summary>
internal sealed unsafe class SpreadSearch
{
    private const int StatesPerSending = 1 << 16;

    private readonly Tabulator source;
    private readonly StateSpace space;
    private readonly SearchProgress progress;
    private readonly ISearchParts parts;
    private readonly string[] owners;
    private int round;

    private SpreadSearch(Tabulator source, ISearchParts parts, string[] owners)
    {
        this.source = source;
        this.parts = parts;
        this.owners = owners;
        space = source.Space;
        progress = source.System.Tables.Progress;
    }

    public static SearchOutcome Run(TransitionSystem system, List<PropertyMonitor> monitors, ISearchCluster cluster) =>
        Tabulator.Feed(system, monitors, keepsStutter: false, source =>
        {
            using var parts = cluster.NewParts();
            var outcome = new SpreadSearch(source, parts, cluster.Owners).Search();
            system.Tables.Purity.RequireNothingShared();
            return outcome;
        });

    private SearchOutcome Search()
    {
        var orbits = source.System.Orbits is { } own ? new OrbitPlan(own.Offsets, own.Classes, own.Maps) : null;
        var plan = new PartPlan(owners, source.Layout.Bits, source.System.Tables.Processes.Length, source.System.Movers, orbits);
        Wait([.. owners.Select((_, part) => parts.Prepare(part, plan))]);
        if (Begin() is { } atOnce)
            return atOnce;
        var server = new MoveServer(source);
        var order = new RoundOrder(0, []) { BeginsLevel = true };
        for (var level = 0; ; level += order.BeginsLevel ? 1 : 0)
        {
            var reports = Work(order);
            var count = reports.Sum(report => report.States);
            var fullest = reports.Zip(owners).GroupBy(each => each.Second, each => each.First.Memory).Max(silo => silo.Sum());
            progress.Reached(count, level + 1, fullest);
            if (Array.Find(reports, report => report.Found is not null) is { Found: { } found })
                return OutcomeFrom(found, level, count);
            if (order.BeginsLevel && Array.TrueForAll(reports, report => report.Expanded == 0))
                return new(count, [], null);
            order = new(0, [.. reports.SelectMany(report => report.Questions).Distinct().Select(server.Answer)])
            {
                BeginsLevel = Array.TrueForAll(reports, report => report.IsDone),
            };
        }
    }

    // Null unless monitors find something before the first step.
    private SearchOutcome? Begin()
    {
        var mail = new StateMail(owners.Length, space.Words, parts.Send);
        var state = stackalloc ulong[space.Words];
        var count = 0L;
        foreach (var beginning in source.System.Beginnings())
        {
            if (source.Pack(beginning, state) is { } findings)
                return new(count + 1, findings, source.System.RouteOf(beginning, []));
            mail.Add(mail.OwnerOf(PackedState.Hash(state, space.Words)), state);
            count++;
            if (count % StatesPerSending != 0)
                continue;
            mail.SendRest(arrival => Wait([arrival]));
            progress.Reached(count, 0);
        }

        mail.SendRest(arrival => Wait([arrival]));
        return null;
    }

    private SearchOutcome OutcomeFrom(ulong[] state, int level, long count)
    {
        List<Choice> path = [];
        List<Finding> findings;
        fixed (ulong* last = state)
        {
            (findings, var choice) = space.FindingFrom(last);
            path.Add(choice);
        }

        for (level--; level >= 0; level--)
        {
            var before = Work(new(0, []) { Goal = state, Level = level }).First(report => report.Found is not null).Found!;
            fixed (
                ulong* from = before,
                    to = state
            )
                path.Add(space.ChoiceBetween(from, to)!.Value);
            state = before;
        }

        path.Reverse();
        fixed (ulong* first = state)
            return new(count, findings, source.System.RouteOf(source.Layout.Unpack(first), path));
    }

    private PartReport[] Work(RoundOrder order)
    {
        order = order with { Round = ++round };
        Task<PartReport>[] work = [.. owners.Select((_, part) => parts.Work(part, order))];
        Wait(work);
        var reports = Array.ConvertAll(work, each => each.Result);
        var failed = Array.FindIndex(reports, report => report.Failure is not null);
        return failed < 0 ? reports : throw reports[failed].Failure!.On(owners[failed]);
    }

    // Ends at the first call that fails, and at the limit of time.
    private void Wait(IEnumerable<Task> calls)
    {
        for (var open = calls.ToList(); open.Count > 0; progress.Budget.RequireTime())
        {
            if (Task.WaitAny([.. open], Watchdog.Period) is not (>= 0 and var ended))
                continue;
            open[ended].GetAwaiter().GetResult();
            open.RemoveAt(ended);
        }
    }
}
