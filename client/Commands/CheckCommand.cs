using Doorway.Checker;

namespace Doorway.Client;

internal sealed class CheckCommand : SearchCommand
{
    private readonly Option<bool> first;

    public CheckCommand()
        : base("check", "Try every interleaving, flicker and coin.", "check peterson --registers safe --trace t.jsonl")
    {
        first = Flag("--first", "Stop at the first violation, and leave the other properties inconclusive.");
    }

    protected override bool ShowsViolationsAtOnce => true;

    protected override Func<ISearchCluster?, Report> Prepare(
        ParseResult args,
        Declaration declaration,
        CheckOptions options,
        CancellationToken interrupt
    ) => cluster => Exhaustive.Check(declaration, options with { StopsAtViolation = args.GetValue(first) }, interrupt, cluster);
}
