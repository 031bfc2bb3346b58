namespace Doorway.Model;

/// <summary>
/// Follows a temporal formula that has no eventuality, by formula progression. After each step it knows the ways in which the formula can
/// still be true, each a set of obligations: parts that must be true from now on. The formula is broken when no way is left.
/// </summary>
internal sealed class Obligations
{
    private const int MostWays = 10_000;

    /// <summary>The formula, and then each part of it that begins with "always".</summary>
    private readonly List<Temporal> parts = [];
    private List<long[]> ways =
    [
        [0],
    ];

    public Obligations(Temporal formula)
    {
        parts.Add(formula);
        Collect(formula);
    }

    public bool IsBroken => ways.Count == 0;

    /// <summary>An execution may stop in any state, so the step that changes nothing is taken too, and shows a violation at once.</summary>
    public void Step(object[]? before, object[] now)
    {
        if (before is not null)
            Advance(before, now);
        Advance(now, now);
    }

    public void Save(List<long> state)
    {
        state.Add(ways.Count);
        foreach (var way in ways)
            state.AddRange([way.Length, .. way]);
    }

    public void Load(ref StateReader state)
    {
        ways = [];
        for (var left = state.Next(); left > 0; left--)
        {
            ways.Add(new long[state.Next()]);
            state.Fill(ways[^1]);
        }
    }

    private static List<long[]> Either(IEnumerable<List<long[]>> alternatives)
    {
        var all = alternatives.SelectMany(some => some).Distinct<long[]>(ContentComparer.Comparer).Take(MostWays + 1).ToList();
        if (all.Count > MostWays)
            throw new ProtocolException("a temporal formula is too intricate to be followed; split it into several properties");

        // A way that demands all that another does adds nothing. The order makes equal states save alike.
        return
        [
            .. all.Where(way => !all.Exists(other => other.Length < way.Length && !other.Except(way).Any()))
                .OrderBy(way => string.Join(' ', way), StringComparer.Ordinal),
        ];
    }

    private static List<long[]> Both(IEnumerable<List<long[]>> demands) =>
        demands.Aggregate(new List<long[]> { Array.Empty<long>() }, (sofar, more) =>
            Either(sofar.Select(way => more.ConvertAll(other => way.Union(other).Order().ToArray())))
        );

    private void Collect(Temporal formula)
    {
        if (formula.Kind == TemporalKind.Always && !parts.Contains(formula))
            parts.Add(formula);
        Array.ForEach(formula.Parts, Collect);
    }

    private void Advance(object[] from, object[] to)
    {
        List<long[]> After(Temporal formula) =>
            formula.Kind switch
            {
                TemporalKind.Atom => formula.IsTrue(from, to) ? Both([]) : [],
                TemporalKind.All => Both(formula.Parts.Select(After)),
                TemporalKind.Any => Either(formula.Parts.Select(After)),
                _ => Both([
                    After(formula.Parts[0]),
                    [
                        [parts.IndexOf(formula)],
                    ],
                ]),
            };
        ways = Either(ways.Select(way => Both(way.Select(part => After(parts[(int)part])))));
    }
}
