namespace Doorway.Model;

/// <summary>A user's choice of the kind of all registers, <c>safe</c>, or of one family, <c>turn=safe</c>.</summary>
internal sealed record KindChoice(string? Family, RegisterKind Kind)
{
    public static KindChoice Parse(string text)
    {
        var parts = text.Split('=', 2, StringSplitOptions.TrimEntries);
        return new(parts.Length == 2 ? parts[0] : null, Names.Parse<RegisterKind>(parts[^1], "kind of register"));
    }

    /// <summary>The choices that a scenario has made.</summary>
    public static IReadOnlyList<KindChoice> AllOf(Scenario scenario) =>
        [
            .. scenario.Registers is { } kind ? [new KindChoice(null, kind)] : Array.Empty<KindChoice>(),
            .. scenario.Families.Select(pair => new KindChoice(pair.Key, pair.Value)),
        ];

    public static Scenario WithOnly(Scenario scenario, IReadOnlyList<KindChoice> choices) =>
        choices.Aggregate(scenario with { Registers = null, Families = new Dictionary<string, RegisterKind>() }, (result, choice) =>
            choice.ApplyTo(result)
        );

    public Scenario ApplyTo(Scenario scenario) =>
        Family is null
            ? scenario with
            {
                Registers = Kind,
            }
            : scenario with
            {
                Families = new Dictionary<string, RegisterKind>(scenario.Families) { [Family] = Kind },
            };

    public override string ToString() => Family is null ? Kind.Name() : $"{Family}={Kind.Name()}";
}
