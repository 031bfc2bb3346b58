using Doorway.Experiments;
using Doorway.Grains;

namespace Doorway.Client;

internal sealed class ExperimentCommand : Verb
{
    private readonly Argument<string> input;
    private readonly Option<string?> output;
    private readonly Option<bool> fresh;
    private readonly Option<string?> earlier;
    private readonly Option<bool> json;
    private readonly ClusterOptions where;
    private readonly ServiceOption services;

    public ExperimentCommand()
        : base(
            "experiment",
            "Judge and measure a matrix of protocols and settings, and compare with what is expected.",
            "experiment examples/safe-registers.yaml"
        )
    {
        input = Operand("FILE", "The experiment, in YAML.");
        output = Text(
            "--out",
            "FOLDER",
            "Where results and traces go, and where an interrupted experiment resumes. [default: NAME.results]"
        );
        fresh = Flag("--fresh", "Run every cell again.");
        earlier = Text(
            "--baseline",
            "FOLDER",
            "Compare with these earlier results, and fail if a verdict differs, or a figure is worse beyond its intervals."
        );
        json = JsonAndJUnit();
        where = new(this);
        services = new(this);
    }

    public override async Task<int> Run(ParseResult args, Terminal terminal, CancellationToken interrupt)
    {
        var path = args.GetRequiredValue(input);
        var destination = args.GetValue(output) ?? $"{Path.GetFileNameWithoutExtension(path)}.results";
        terminal.KeepOutputForResults();
        var experiment = ExperimentFile.Read(path, Path.Combine(destination, "traces"));
        experiment.RequireKnown(services.Read(args).Keys);
        foreach (var warning in experiment.Warnings)
            terminal.Warn(warning);
        var asked = where.Read(args, terminal);
        var choice = experiment.ClusterFor(asked) with { Aside = terminal.Error };
        var baseline = args.GetValue(earlier) is { } named ? Baseline.Open(named, experiment, destination) : null;
        using var folder = new ResultFolder(destination, choice, args.GetValue(fresh));
        var cut = "interrupted";
        IOException? unwritten = null;
        ExperimentResults results;
        try
        {
            void Show(TimeLeft progress) => terminal.Progress(progress.ToString);
            var runner = new ExperimentRunner(experiment, choice, folder, Show) { Services = services.Read(args) };
            await runner.Run(interrupt);
            unwritten = runner.TraceFailure;
        }
        catch (RunLostException thrown)
        {
            cut = thrown.Message;
        }
        finally
        {
            Viewers.WriteMissing(experiment, folder, interrupt);
            results = ExperimentResults.Of(experiment, folder, baseline);
            results.Save(folder);
            terminal.ClearProgress();
        }

        var pending = results.Cells.Count(row => row.IsLeftToDo);
        if (args.GetValue(json))
            terminal.Out.WriteLine(results.ToJson());
        else
            ExperimentText.Print(terminal, results, folder.Path);
        if (unwritten is not null)
            throw new BadInputException($"cannot write a trace to '{folder["traces"]}': {unwritten.Message}", unwritten);
        if (results.Cells.Count(row => row.Report is not null && row.Basis is null) is > 0 and var old)
            terminal.Warn(
                $"an earlier release judged {Names.Count(old, "cell")}, with no basis and by weaker rules; --fresh judges every cell again"
            );
        if (pending > 0)
            terminal.Warn(
                $"{cut}, with {Names.Count(pending, "cell")} to go; the same command{(args.GetValue(fresh) ? " without --fresh" : "")} resumes"
            );
        terminal.JUnit?.Invoke(JUnitFile.Of(results));
        return ExitStatus.Of(results.Outcome);
    }
}
