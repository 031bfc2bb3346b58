using Doorway.Checker;
using Doorway.Grains;

namespace Doorway.Client;

/// <summary>A command that searches all executions, with the options that they all take.</summary>
internal abstract class SearchCommand : Verb
{
    private readonly ScenarioOptions scenario;
    private readonly Option<bool> watch;
    private readonly SpreadOptions spread;

    protected SearchCommand(
        string name,
        string description,
        string example,
        IEnumerable<Setting<Job>> rows,
        Func<Setting, string?>? presetOf = null
    )
        : base(name, description, example)
    {
        scenario = new(this, rows, presetOf);
        watch = Flag("--watch", "Check again each time that the protocol's file is saved.");
        spread = new(this);
    }

    public override Task<int> Run(ParseResult args, Terminal terminal, CancellationToken interrupt) =>
        args.GetValue(watch)
            ? new FileWatch(scenario.FileToWatch(args), terminal).Repeat(stop => Once(args, terminal, stop), interrupt)
            : Once(args, terminal, interrupt);

    /// <summary>Whether a violation that a search finds is the command's answer, and not just a step towards it.</summary>
    protected virtual bool ShowsViolationsAtOnce => false;

    /// <summary>Reads the command's own options, and returns its search.</summary>
    protected abstract Func<ISearchCluster?, Report> Prepare(
        ParseResult args,
        Declaration declaration,
        CheckOptions options,
        CancellationToken interrupt
    );

    protected virtual Report Save(ParseResult args, Declaration declaration, Report report, OutputFile? trace) => report.SavedTo(trace);

    private async Task<int> Once(ParseResult args, Terminal terminal, CancellationToken interrupt)
    {
        var job = scenario.Settings.Read(args);
        var declaration = scenario.Declare(args, job, exhaustive: true);
        var output = scenario.Output(args, job, terminal);
        var hasWarned = false;
        void Show(CheckProgress now)
        {
            if (now.Violation is { } violation && ShowsViolationsAtOnce)
                output.Show(declaration, violation);
            if (now.Growing is not null && !hasWarned)
                terminal.Warn(now.Growing);
            hasWarned = now.Growing is not null;
            terminal.Progress(() => Describe(now));
        }

        var options = job.Check with { Progress = Show };
        long? memoryOfSilo = scenario.Settings.IsGiven(args, "max-memory") ? options.MaxMemory : null;
        using var trace = scenario.OpenTrace(args, declaration);
        var search = Prepare(args, declaration, options, interrupt);
        Report Check(ISearchCluster? cluster) => ErrorReports.Catch(() => search(cluster));
        (Report report, string? silos) = spread.AreGiven(args)
            ? await spread.Check(args, terminal, options.Threads, memoryOfSilo, Check, interrupt)
            : (Check(null), null);
        return output.Print(declaration, Save(args, declaration, report, trace), silos);
    }

    private static string Describe(CheckProgress now) =>
        $"{now.Elapsed.TotalSeconds, 5:F1} s  {now.States:N0} states  depth {now.Depth:N0}  {now.StatesPerSecond:N0}/s  {now.Memory >> 20:N0} MB"
        + (now.Violated is null ? "" : $"  {now.Violated} is violated: Ctrl+C stops here");
}
