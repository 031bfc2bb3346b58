using Doorway.Checker;
using Doorway.Grains;

namespace Doorway.Client;

internal sealed class FencesCommand : SearchCommand
{
    private readonly Option<string?> without;

    public FencesCommand()
        : base(
            "fences",
            "Find every smallest set of fences that a protocol needs under store buffers.",
            "fences peterson --memory pso",
            // Its answer comes from many checks, and no one violation ends it.
            SettingTable.Of(Engine.Check).Where(row => row.Name != "first"),
            row => row.Presets.Fences
        )
    {
        without = Text("--without", "SITE", "Let --trace show what goes wrong without this site of the answer. [default: the first]");
    }

    protected override Func<ISearchCluster?, Report> Prepare(
        ParseResult args,
        Declaration declaration,
        CheckOptions options,
        CancellationToken interrupt
    )
    {
        if (Chosen(args, declaration) is not null && args.GetValue<string?>("--trace") is null)
            throw new BadInputException("--without says what --trace is to show; add --trace FILE");
        return cluster => new FenceSearch(declaration, options, cluster, interrupt).Run();
    }

    protected override Report Save(ParseResult args, Declaration declaration, Report report, OutputFile? trace)
    {
        if (trace is null || report.FenceNeeds is not { } needs)
            return report.SavedTo(trace);
        var site = Chosen(args, declaration) ?? needs[0].Site;
        return needs.FirstOrDefault(need => need.Site == site) is { Trace: { } steps }
            ? (report with { Trace = steps })
                .SavedTo(trace)
                .Noting($"{trace.Name} shows what goes wrong without {site}; --without picks another site")
            : report.Noting($"no trace shows a need for {site}, so {trace.Name} was not written");
    }

    private string? Chosen(ParseResult args, Declaration declaration) =>
        args.GetValue(without) is { } site ? declaration.Fencing.Find(site) : null;
}
