using System.Runtime.CompilerServices;
using Doorway.Dashboard;
using Doorway.Grains;
using Doorway.Languages;

namespace Doorway.Client;

internal sealed class JudgeCommand : Verb
{
    private readonly Argument<string[]> files = new("FILE")
    {
        Description = "A history in JSON Lines or as Jepsen writes it, or the Collector's JSON with --held. A dash is standard input.",
        Arity = ArgumentArity.ZeroOrMore,
    };
    private readonly SettingOptions<HistoryOptions> settings;
    private readonly SettingOptions<Job> basis;
    private readonly Option<string?> specification;
    private readonly Option<string?> html;
    private readonly SettingOptions<SpanNames> spans;
    private readonly ListeningOptions listening;
    private readonly Option<bool> json;

    public JudgeCommand()
        : base(
            "judge",
            "Judge what a real system did, from a history of its calls or from its spans.",
            "judge history.jsonl --as lock --html history.html"
        )
    {
        Add(files);
        settings = new(this, HistorySettings.Rows);
        specification = Text("--spec", "FILE", "Your own specification, in place of --as.");
        html = Text("--html", "FILE", "Write the calls as bars, on one self-contained page.");
        spans = new(this, SpanSettings.Rows);
        listening = new(this);
        basis = new(this, [SettingTable.Require]);
        json = JsonAndJUnit();
    }

    public override async Task<int> Run(ParseResult args, Terminal terminal, CancellationToken interrupt)
    {
        var paths = args.GetValue(files) ?? [];
        if (Array.Find(paths, path => path is ['-', _, ..]) is { } mistyped)
            throw BadInputException.Unknown("option", mistyped.Split('=')[0], Options.Select(option => option.Name));
        var (names, listens) = (spans.Read(args).OrNone(), listening.IsAsked(args));
        if (listens == paths.Length > 0)
            throw new BadInputException("give either the files to judge, or --listen; see doorway judge --help");
        if (listens && names is null)
            throw new BadInputException("name the span that lies within each hold, as in --held lock.held");
        var options = settings.Read(args) with { Specification = args.GetValue(specification) is { } path ? Load(path) : null };
        var text = new JudgeText(terminal, args.GetValue(json), basis.Read(args).Required);
        using var page = OutputFile.Open(args.GetValue(html), "the page", [.. paths, args.GetValue(specification)]);
        var sources = Array.ConvertAll(paths, HistorySource.OfPath);
        Report Judge() =>
            names is null ? JudgeHistory(sources, options, page, interrupt) : JudgeSpans(sources, new(names, options), page, interrupt);
        var report = listens
            ? await listening.Listen(args, new(names!, options), terminal, text, page, interrupt)
            : await Reading(Judge, interrupt);
        if (report is not null)
            return text.Print(report, options);
        terminal.Warn("interrupted before all was read, so nothing was judged");
        return ExitStatus.Of(Verdict.Inconclusive);
    }

    /// <summary>Null if it is interrupted while it reads. A read from a pipe cannot be cancelled, so the work is left behind after a moment.</summary>
    private static async Task<Report?> Reading(Func<Report> judge, CancellationToken interrupt)
    {
        var work = Task.Run(judge, CancellationToken.None);
        await ((Task)work.WaitAsync(interrupt)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        try
        {
            return await work.WaitAsync(TimeSpan.FromSeconds(3), CancellationToken.None);
        }
        catch (Exception thrown) when (thrown is OperationCanceledException or TimeoutException)
        {
            return null;
        }
    }

    private static ProtocolClass Load(string path) =>
        ProtocolLoader.Load(path) as ProtocolClass
        ?? throw new BadInputException($"{path} is no specification for a history; write one in C#, as an ObjectSpecification");

    private static Report JudgeHistory(HistorySource[] sources, HistoryOptions options, OutputFile? page, CancellationToken interrupt)
    {
        var judged = HistoryJudge.Judge(sources, options, keepsOrders: page is not null, interrupt);
        if (page is not null)
            Draw(judged, page);
        return judged.Report;
    }

    // Apart from the judging, which would otherwise always load the web application.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void Draw(JudgedHistory judged, OutputFile page) => page.Write(Pages.Viewer(HistoryView.Of(judged)));

    private static Report JudgeSpans(HistorySource[] sources, SpanTerms terms, OutputFile? page, CancellationToken interrupt)
    {
        var (judge, report) = SpanFiles.Judge(sources, terms, interrupt);
        page?.Write(Pages.Viewer(HistoryView.Of(judge.Scene() with { Report = report }, terms.Names)));
        return report;
    }
}
