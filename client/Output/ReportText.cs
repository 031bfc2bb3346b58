namespace Doorway.Client;

/// <summary>Prints one report, for people or as JSON. Whatever holds on less than the <paramref name="required"/> basis is inconclusive.</summary>
internal sealed class ReportText(Terminal terminal, bool json, Basis? required)
{
    /// <summary>The violation that was shown while the engine was still at work.</summary>
    private Violation? shown;

    public bool IsJson => json;

    /// <summary>Shows a violation ahead of its report, unless that is to be one JSON object.</summary>
    public void Show(Declaration declaration, Violation violation)
    {
        if (json || ReferenceEquals(violation, shown))
            return;
        terminal.ClearProgress();
        if (shown is null)
            PrintHeading(declaration, null, null);
        ExcerptText.Print(terminal, shown = violation);
        terminal.Out.Flush();
    }

    /// <summary>Prints the report, and returns the exit status. <paramref name="setting"/> adds to the heading.</summary>
    public int Print(Declaration declaration, Report report, string? setting = null)
    {
        terminal.ClearProgress();
        if (required is { } least)
            report = report.Requiring(least);
        foreach (
            var unused in declaration.Parameters.Where(each =>
                declaration.Scenario.Parameters.ContainsKey(each.Name) && declaration.ValueOf(each) is null
            )
        )
            report = report.Noting($"{unused.Name} bounds check only, and had no effect here");
        if (declaration is { Medium.DelaysWrites: false, Scenario: { Buffer: not null } or { Fences: not null } })
            report = report.Noting("without --memory tso or pso nothing is buffered, so --buffer and --fence had no effect");
        if (json)
            terminal.Out.WriteLine(report.ToJson());
        else
            PrintText(declaration, report, setting);
        if (report.Error is not null)
            terminal.Warn(report.Error.Message);
        return terminal.Conclude(report);
    }

    private static string?[] Conditions(Surroundings? around) =>
        around is null
            ? []
            :
            [
                around.HasNetwork ? $"{around.Kind.Name()} network" : null,
                around is { HasNetwork: true, Losses: > 0 } ? $"up to {Names.Count(around.Losses, "loss", "losses")}" : null,
                around is { HasNetwork: true, Duplicates: > 0 } ? $"up to {Names.Count(around.Duplicates, "duplicate")}" : null,
                around is { Crashes: Surroundings.Most, Restarts: true } ? "any crashes, with restart"
                : around.Crashes > 0 ? $"up to {Names.Count(around.Crashes, "crash", "crashes")}{(around.Restarts ? " with restart" : "")}"
                : null,
                around.MaxPause is { } ticks ? $"pauses of up to {Names.Count(ticks, "tick")}"
                : around.KeepsTime ? "pauses of any length"
                : null,
            ];

    private void PrintHeading(Declaration declaration, Report? report, string? setting)
    {
        var kinds = string.Join(" and ", declaration.AlgorithmFamilies.Select(family => family.Kind.Name()).Distinct());
        string?[] heading =
        [
            (report?.Stats.Instances is { } copies ? $"{copies:N0} instances of " : "")
                + Names.Count(declaration.Processes, "process", "processes"),
            declaration.Medium.Name is { } medium ? $"{medium} memory"
            : kinds == "" ? null
            : $"{kinds} registers",
            declaration is { Medium.DelaysWrites: true, Fences: [_, ..] fences } ? $"fenced at {string.Join(" and ", fences)}" : null,
            declaration.Fault == Fault.None ? null : $"fault {declaration.Fault.Name()}",
            .. Conditions(declaration.Surroundings),
            setting,
            report?.Seed is { } seed ? $"seed {seed}" : null,
        ];
        var name = declaration.Definition.Name;
        terminal.Wrap($"{terminal.Bold(name)}: ", string.Join(", ", heading.OfType<string>()), name.Length + 2);
        terminal.Out.WriteLine();
    }

    private void PrintText(Declaration declaration, Report report, string? setting)
    {
        if (shown is null)
            PrintHeading(declaration, report, setting);
        if (report.Fences is { } sets)
            FencesText.Print(terminal, declaration, report, sets);
        foreach (var witness in report.Witnesses ?? [])
            ExcerptText.Print(terminal, witness);
        if ((report.Violation ?? report.Error) is { } violation && !ReferenceEquals(violation, shown))
            ExcerptText.Print(terminal, violation);
        if (report.Error is not null)
            return;

        VerdictText.PrintProperties(terminal, report.Properties);
        if (report.Bounds is { } bounds)
            BoundsText.Print(terminal, bounds);
        terminal.Table([
            ("bounded by", string.Join(", ", report.Properties.Values.SelectMany(each => each.Bounds ?? []).Distinct())),
            .. Figures(report, report.Stats, declaration.IsLock),
            .. report.Coverage is { } coverage ? Missed(coverage) : [],
            .. (report.Incidents ?? []).Select(incident => ($"at {incident.Seconds:0.00} s", (string?)incident.Message)),
            .. report.Notes.Select(note => ("note", (string?)note)),
        ]);
        VerdictText.PrintConclusion(terminal, report);
    }

    /// <summary>Those that an engine does not have are null.</summary>
    private static (string, string?)[] Figures(Report report, Stats stats, bool isLock)
    {
        var operations = isLock ? "entries" : "calls";
        var time = $"in {stats.Seconds:0.0#} s";
        var byProcess = string.Join(" / ", (stats.OperationsByProcess ?? []).Select(count => $"{count:N0}"));
        var crossed = stats.CrossSiloAccesses is { } crossings ? $"{crossings:N0} crossed silos; " : "";
        var overlapped = report.Memory is not null
            ? Names.Count(stats.OverlappingReads ?? 0, "stale read")
            : $"{Names.Count(stats.OverlappingReads ?? 0, "read")} overlapped a write";
        var checks = stats.Checks is { } sets ? $"{Names.Count(sets, "set")} of fences, with up to " : "";
        return
        [
            ("searched", stats.States is { } states ? $"{checks}{Names.Count(states, "state")} {time}" : null),
            ("simulated", stats.Schedules is { } n ? $"{Names.Count(stats.Steps ?? 0, "step")} in {Names.Count(n, "schedule")}" : null),
            (operations, byProcess == "" ? null : $"{stats.Operations:N0} {time}; by process {byProcess}"),
            .. FiguresText.Rates(stats, isLock),
            (isLock ? "waiting" : "call time", VerdictText.Spread(stats.WaitingMs)),
            ("overtaking", stats.WorstOvertaking is { } worst ? VerdictText.Overtaking(worst) : null),
            (
                "accesses",
                stats.Accesses is { } accesses && (accesses > 0 || stats.Traffic is null) ? $"{accesses:N0}; {crossed}{overlapped}" : null
            ),
            (
                "scouted",
                report.Scout is { } scout
                    ? $"{Names.Count(scout.Steps, "step")} in {Names.Count(scout.Schedules, "schedule")}, in the simulator"
                    : null
            ),
            ("disturbed", stats.DisturbedMessages is { } struck ? Names.Count(struck, "message") : null),
            ("faults", stats.Faults?.ToString("N0")),
            ("recovery", stats.SystemStepsToRecovery is { } steps ? Names.Count(steps, "system step") : null),
            ("monitor lag", VerdictText.Spread(stats.MonitorLagMs)),
            .. FiguresText.Outages(report, isLock),
        ];
    }

    private static (string, string?)[] Missed(Coverage coverage) =>
        [
            ("not reached", string.Join(", ", coverage.UnreachedAccesses)),
            ("not marked", string.Join(", ", coverage.UnreachedLabels)),
            ("not called", string.Join(", ", coverage.UnreachedOperations)),
        ];
}
