namespace Doorway.Model;

/// <summary>What comes before any engine starts, so that code that breaks the rules fails fast, and on this machine.</summary>
internal static class Rehearsal
{
    private const int Steps = 300;

    /// <summary>Before a run on a cluster. Returns the report of an error that has steps, and throws any other.</summary>
    public static Report? Run(Declaration declaration)
    {
        try
        {
            Watchdog.Run(declaration, () => Run(declaration, declaration.Definition.WatchPurity()));
            return null;
        }
        catch (ProtocolException error) when (error.Report is not null)
        {
            return error.Report;
        }
    }

    /// <summary>Takes a short random execution twice. The two must be the same.</summary>
    public static void Run(Declaration declaration, IPurityWatch? purity, string engine = "run")
    {
        var start = Start.Draw(declaration, new(0));
        var first = new Execution(declaration, start);
        var second = new Execution(declaration, start);
        var rng = new Rng(0);
        var scheduler = new Rng(1);
        var choices = new List<Choice>();
        for (var step = 0; step < Steps && !first.Judge.IsOver; step++)
        {
            var p = scheduler.Below(declaration.Processes);
            var outside =
                declaration.Surroundings is not null && !first.Medium.IsIdle && scheduler.OneIn(2) ? first.Medium.AnyStep(rng) : null;
            if (outside is null && first.Processes[p].IsStopped)
                continue;
            choices.Add(outside ?? first.Any(p, rng));
            p = choices[^1].Process;
            var site = first.Processes[p].LastSite;
            var taken = first.Step(choices[^1]).ToArray();
            purity?.AfterStep();
            if (!first.Judge.IsOver && !(second.Allows(choices[^1]) && Event.AreAlike(taken, second.Step(choices[^1]))))
                throw NotRepeatable(site, p);
        }

        purity?.RequireNothingShared();
        if (
            first.Judge.Findings.Find(finding => finding.Kind == FindingKind.Error) is not { } error
            || first.Judge.Findings.Exists(finding => finding.IsViolation)
        )
            return;

        // A fresh declaration, as the error may be that an invariant has changed this one.
        new Recording(new(declaration.Definition, declaration.Scenario, declaration.IsExhaustive), engine, start)
            .Follow(choices)
            .RequireNoError();
        throw new ProtocolException(error.Message);
    }

    public static ProtocolException NotRepeatable(Site site, int process) =>
        new(
            site,
            $"process {process} behaves differently when it is replayed with the same results; "
                + "it may depend only on its registers, Coin and Choose"
        );
}
