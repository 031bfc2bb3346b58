using Doorway.Checker;

namespace Doorway.Client;

/// <summary>A command that searches all executions, with the options that they all take.</summary>
internal abstract class SearchCommand : Verb
{
    private static readonly CheckOptions Usual = new();

    private readonly ScenarioOptions scenario;
    private readonly Option<bool> bounds;
    private readonly Option<string?> reductions;
    private readonly Option<string?> memory;
    private readonly Option<string?> states;
    private readonly Option<string?> time;
    private readonly Option<string?> threads;
    private readonly Option<bool> watch;
    private readonly SpreadOptions spread;

    protected SearchCommand(string name, string description, string example, MemoryModel usualMemory = MemoryModel.Sc)
        : base(name, description, example)
    {
        scenario = new(this, usualMemory);
        bounds = Flag("--bounds", "Also work out the most accesses, and the expected ones, of each operation.");
        reductions = Text("--reductions", "on|off", "Whether a large search leaves out states that make no difference. [default: on]");
        memory = Text(
            "--max-memory",
            "SIZE",
            "Give up beyond this, such as 500MB or 4GB, here and on each silo. [default: half of the machine's]"
        );
        states = Text("--max-states", "N", $"Give up beyond this many states. [default: {Usual.MaxStates:N0}]");
        time = Text("--max-time", "TIME", $"Give up after this long. [default: {Usual.MaxTime.TotalMinutes}min]");
        watch = Flag("--watch", "Check again each time that the protocol's file is saved.");
        threads = Threads();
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
        var declaration = scenario.Read(args, exhaustive: true);
        var output = scenario.Output.Read(args, terminal);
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

        var options = new CheckOptions
        {
            Bounds = args.GetValue(bounds),
            Reductions = args.Choice<Switch>(reductions) != Switch.Off,
            MaxMemory = args.Size(memory) ?? Usual.MaxMemory,
            MaxStates = args.Number(states, 1, long.MaxValue) ?? Usual.MaxStates,
            MaxTime = args.Time(time) ?? Usual.MaxTime,
            Threads = args.Threads(threads),
            Progress = Show,
        };
        using var trace = scenario.OpenTrace(args, declaration);
        var search = Prepare(args, declaration, options, interrupt);
        Report Check(ISearchCluster? cluster) => ErrorReports.Catch(() => search(cluster));
        (Report report, string? silos) = spread.AreGiven(args)
            ? await spread.Check(args, terminal, options.Threads, args.Size(memory), Check, interrupt)
            : (Check(null), null);
        return output.Print(declaration, Save(args, declaration, report, trace), silos);
    }

    private static string Describe(CheckProgress now) =>
        $"{now.Elapsed.TotalSeconds, 5:F1} s  {now.States:N0} states  depth {now.Depth:N0}  {now.StatesPerSecond:N0}/s  {now.Memory >> 20:N0} MB"
        + (now.Violated is null ? "" : $"  {now.Violated} is violated: Ctrl+C stops here");
}
