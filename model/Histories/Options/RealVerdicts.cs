namespace Doorway.Model;

/// <summary>The verdicts on what a real system did, property by property, and the report that they add up to. All are sampled.</summary>
internal sealed class RealVerdicts
{
    public const string Engine = "judge";

    private readonly Dictionary<string, PropertyVerdict> properties = [];
    private readonly List<Violation> violations = [];

    public void Add(string property, Verdict verdict, string detail) =>
        properties[property] = new(verdict, detail) { Basis = Basis.Sampled };

    /// <summary><paramref name="extent"/> says how many more there are like it.</summary>
    public void Add(Violation violation, string? extent = null)
    {
        violations.Add(violation);
        var excuse = violation.ExcusingSkewSeconds is { } seconds
            ? $"clocks would have to differ by {TimeText.Format((long)Math.Round(seconds * 1e9))} to excuse it"
            : null;
        Add(violation.Property, Verdict.Violated, string.Join("; ", new[] { violation.Message, excuse, extent }.OfType<string>()));
    }

    public Report ToReport(string name, int processes, Stats stats)
    {
        var doubt = properties.Values.FirstOrDefault(each => each.Verdict == Verdict.Inconclusive)
            ?? (properties.Values.All(each => each.Verdict == Verdict.NotJudged) ? properties.Values.First() : null);
        return new()
        {
            Protocol = name,
            Engine = Engine,
            Processes = processes,
            Verdict =
                violations.Count > 0 ? Verdict.Violated
                : doubt is not null ? Verdict.Inconclusive
                : Verdict.Holds,
            Reason = violations.Count > 0 ? null : doubt?.Detail,
            Properties = properties,
            Stats = stats,
            Violation = violations.FirstOrDefault(),
            OtherViolations = violations.Count > 1 ? violations[1..] : null,
        };
    }
}
