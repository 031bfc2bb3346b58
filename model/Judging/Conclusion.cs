namespace Doorway.Model;

/// <summary>Sums up the verdicts on single properties as a report, in the same way for every engine.</summary>
internal static class Conclusion
{
    public static Report Of(
        Declaration declaration,
        string engine,
        Dictionary<string, PropertyVerdict> properties,
        Stats stats,
        Evidence evidence,
        string? doubt = null
    )
    {
        if (declaration.Formal is { } formal && declaration.Scenario.Properties.Count == 0)
            properties = WithUnjudged(properties, formal);
        PropertyVerdict? First(Verdict verdict) => properties.Values.FirstOrDefault(property => property.Verdict == verdict);
        var reason = First(Verdict.Inconclusive)?.Detail
            ?? doubt
            ?? (First(Verdict.Holds) is null ? "only liveness was asked for, which only check can show to hold" : null);
        var whole =
            First(Verdict.Violated) is not null ? Verdict.Violated
            : reason is null ? Verdict.Holds
            : Verdict.Inconclusive;
        return new()
        {
            Protocol = declaration.Definition.Name,
            Engine = engine,
            Processes = declaration.Processes,
            Memory = declaration.Medium.Name,
            FilledBuffer = evidence.FilledMedium ? declaration.Medium.Capacity!.Size : null,
            Verdict = whole,
            Reason = whole == Verdict.Inconclusive ? reason : null,
            Properties = properties,
            Stats = stats,
            Notes = [.. declaration.Notes],
            Coverage = CoverageOf(declaration, evidence),
        };
    }

    // The properties that were left out get the basis of the others, as they were left out of the same executions.
    private static Dictionary<string, PropertyVerdict> WithUnjudged(Dictionary<string, PropertyVerdict> judged, FormalModel formal)
    {
        var unjudged = judged.Values.First() with
        {
            Verdict = Verdict.NotJudged,
            Detail = "its liveness rests on the specification's fairness, which does not speak of the steps here",
        };
        return new([.. judged, .. formal.Unjudged.Select(name => KeyValuePair.Create(name, unjudged))]);
    }

    private static Coverage CoverageOf(Declaration declaration, Evidence evidence)
    {
        List<Site> lines = [];
        foreach (var site in declaration.Definition.AccessSites)
            if (!evidence.Sites.Contains(site))
                lines.Add(site);
        if (lines.Count > 1)
            lines.Sort((a, b) => a.File == b.File ? a.Line - b.Line : string.CompareOrdinal(a.File, b.File));
        return new(
            lines.ConvertAll(site => site.ToString()),
            [.. declaration.Labels.Where((_, id) => !evidence.IsMarked(id))],
            [.. declaration.OperationsById.Where((_, id) => evidence.Callers(id).IsEmpty).Select(operation => operation.Name)],
            evidence.CutOff.ToArray()
        );
    }
}
