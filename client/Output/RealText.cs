using Doorway.Grains;

namespace Doorway.Client;

/// <summary>Prints what the adversary of real code is going to do, and the report of the run.</summary>
internal sealed class RealText(Terminal terminal, bool json, RealJob job)
{
    private const int MostIncidents = 12;

    public void Announce()
    {
        if (job.Announcement is { } plan)
            terminal.Warn(plan);
    }

    /// <summary>Prints the report, and returns the exit status.</summary>
    public int Print(Report report, OutputFile? history)
    {
        terminal.ClearProgress();
        report = job
            .Entry.AsRequired(report)
            .Noting(
                history is null && report.Violation is not null
                    ? "--trace FILE would save the history, for doorway judge and its viewer"
                    : null
            );
        if (json)
            terminal.Out.WriteLine(report.ToJson());
        else
            PrintText(report);
        return terminal.Conclude(report);
    }

    private static string Outcome(FaultTrial trial) =>
        trial.Verdict switch
        {
            Verdict.Holds => "survived",
            Verdict.NotJudged => "not tried",
            _ => trial.Verdict.Name(),
        };

    private void PrintText(Report report)
    {
        var (stats, isLock) = (report.Stats, job.Declaration.IsLock);
        terminal.Wrap(
            $"{terminal.Bold(PlainText.Of(report.Protocol))}: ",
            $"real code, {report.Processes} processes on isolated silos{(job.Ladders.Count > 0 ? ", with the adversary" : "")}, seed {report.Seed}",
            report.Protocol.Length + 2
        );
        terminal.Out.WriteLine();
        CallsText.PrintAll(terminal, report);
        if (report.Trials is { } trials)
            PrintTrials(trials);
        VerdictText.PrintProperties(terminal, report.Properties);

        // The adversary's table has said it all.
        var incidents = job.Ladders.Count > 0 ? [] : report.Incidents ?? [];
        var byProcess = string.Join(" / ", stats.OperationsByProcess!.Select(count => $"{count:N0}"));
        terminal.Table([
            (isLock ? "entries" : "calls", $"{stats.Operations:N0} in {stats.Seconds:0.0#} s; by process {byProcess}"),
            (isLock ? "refused" : "failed", stats.FailedCalls > 0 ? $"{stats.FailedCalls:N0}" : null),
            .. job.Ladders.Count > 0 ? [] : FiguresText.Rates(stats, isLock),
            ("waiting", VerdictText.Spread(stats.WaitingMs)),
            ("overtaking", stats is { WorstOvertaking: { } worst, Operations: > 1 } ? VerdictText.Overtaking(worst) : null),
            .. incidents.Take(MostIncidents).Select(incident => ($"at {incident.Seconds:0.00} s", (string?)incident.Message)),
            ("and", incidents.Count > MostIncidents ? $"{incidents.Count - MostIncidents:N0} more, which --json has" : null),
            .. job.Ladders.Count > 0 ? [] : FiguresText.Outages(report, isLock),
            .. report.Notes.Select(note => ("note", (string?)note)),
        ]);
        VerdictText.PrintConclusion(terminal, report);
    }

    private void PrintTrials(IReadOnlyList<FaultTrial> trials)
    {
        var (faultWidth, outcomeWidth) = (trials.Max(trial => trial.Fault.Length), trials.Max(trial => Outcome(trial).Length));
        foreach (var trial in trials)
            terminal.Wrap(
                $"  {PlainText.Of(trial.Fault).PadRight(faultWidth)}  {terminal.Paint(trial.Verdict, Outcome(trial).PadRight(outcomeWidth))}  ",
                trial.Detail,
                faultWidth + outcomeWidth + 6
            );
        terminal.Out.WriteLine();
        var broken = trials.Where(trial => trial.Verdict == Verdict.Violated && job.Ladders.Count > 0).ToList();
        if (broken.Count == 0)
            return;
        terminal.Out.WriteLine(broken.Count == 1 ? "To repeat that violation:" : "To repeat each violation:");
        broken.ForEach(trial => terminal.Command(trial.Command!));
        terminal.Out.WriteLine();
    }
}
