using Doorway.Checker;
using Doorway.Grains;

namespace Doorway.Client;

internal sealed class CheckCommand()
    : SearchCommand(
        "check",
        "Try every interleaving, flicker and coin.",
        "check peterson --registers safe --trace t.jsonl",
        SettingTable.Of(Engine.Check)
    )
{
    protected override bool ShowsViolationsAtOnce => true;

    protected override Func<ISearchCluster?, Report> Prepare(
        ParseResult args,
        Declaration declaration,
        CheckOptions options,
        CancellationToken interrupt
    ) => cluster => Exhaustive.Check(declaration, options, interrupt, cluster);
}
