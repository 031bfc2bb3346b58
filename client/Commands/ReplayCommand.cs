using Doorway.Checker;
using Doorway.Dashboard;
using Doorway.Grains;
using Doorway.Languages;
using Doorway.Silo;

namespace Doorway.Client;

internal sealed class ReplayCommand : Verb
{
    private readonly Argument<string> input;
    private readonly Option<bool> shrink;
    private readonly Option<bool> onCluster;
    private readonly SettingOptions<Job> settings;
    private readonly Option<bool> json;
    private readonly Option<string?> output;
    private readonly Option<string?> code;
    private readonly Option<string?> html;

    public ReplayCommand()
        : base("replay", "Execute a trace against the protocol's code, and judge it again.", "replay t.jsonl --shrink --trace short.jsonl")
    {
        input = Operand("TRACE", "A file that --trace wrote.");
        shrink = Flag("--shrink", "Cut a failing trace to a few steps that still fail.");
        onCluster = Flag("--on-cluster", "Re-enact the steps on real grains, one by one.");
        output = Text("--trace", "FILE", "Write the trace, as shrunk, to this file.");
        code = Text("--protocol", "PATH", "Where the protocol's file is now, if it has moved.");
        html = Text("--html", "FILE", "Write the trace viewer as one self-contained page.");
        settings = new(this, [SettingTable.Require]);
        json = JsonAndJUnit();
    }

    public override async Task<int> Run(ParseResult args, Terminal terminal, CancellationToken interrupt)
    {
        var text = new ReportText(terminal, args.GetValue(json), settings.Read(args).Required);
        var path = args.GetRequiredValue(input);
        var trace = Trace.Load(path);
        var protocol = ProtocolLoader.OfTrace(trace, path, args.GetValue(code), OutputFile.FolderOf(args.GetValue(output)));
        using var copy = OutputFile.Open(args.GetValue(output), "the trace", path, protocol.Origin?.FullPath);
        using var page = OutputFile.Open(args.GetValue(html), "the page", path, protocol.Origin?.FullPath, copy?.Name);
        var report = ErrorReports.Catch(() =>
            args.GetValue(shrink) ? Replayer.Shrink(protocol, trace, interrupt) : Replayer.Replay(protocol, trace)
        );
        if (args.GetValue(onCluster))
            report = await OnCluster(protocol, report, terminal, interrupt);
        page?.Write(Pages.Viewer(TraceView.Of(protocol, report)));
        return text.Print(trace.Restore(protocol).Declaration, report.SavedTo(copy), $"a trace from {trace.Header.Engine}");
    }

    private static async Task<Report> OnCluster(
        IProtocolDefinition protocol,
        Report replayed,
        Terminal terminal,
        CancellationToken interrupt
    )
    {
        terminal.Progress(() => "starting silos");
        await using var cluster = await new ClusterChoice().Open([protocol], CancellationToken.None);
        return await Reenactment.Run(cluster.Grains, protocol, replayed, steps => terminal.Progress(() => $"{steps:N0} steps"), interrupt);
    }
}
