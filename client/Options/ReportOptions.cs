namespace Doorway.Client;

/// <summary>The options of every command that ends in a report.</summary>
internal sealed class ReportOptions(Verb verb)
{
    private readonly Option<string?> require = verb.Text(
        "--require",
        "BASIS",
        "Make inconclusive whatever holds on less than this basis: exhaustive, bounded or sampled."
    );
    private readonly Option<bool> json = verb.Json();

    public ReportText Read(ParseResult args, Terminal terminal) => new(terminal, args.GetValue(json), args.Choice<Basis>(require));
}
