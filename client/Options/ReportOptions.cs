namespace Doorway.Client;

/// <summary>The options of every command that ends in a report.</summary>
internal sealed class ReportOptions(Verb verb)
{
    private readonly Option<string?> require = verb.Text(
        "--require",
        "BASIS",
        "Make inconclusive whatever holds on less than this basis: exhaustive, bounded or sampled."
    );

    public Option<bool> Json { get; } = verb.Json();

    public ReportText Read(ParseResult args, Terminal terminal) => new(terminal, args.GetValue(Json), args.Choice<Basis>(require));
}
