using System.Text.Json;
using System.Text.Json.Serialization;

namespace Doorway.Model;

/// <summary>The result of any engine.</summary>
public sealed record Report
{
    internal const string Interrupted = "interrupted: this is the report so far";

    /// <summary>The version of the JSON form.</summary>
    public int Format { get; init; } = 1;

    /// <summary>The protocol's name.</summary>
    public required string Protocol { get; init; }

    /// <summary><c>run</c>, <c>simulate</c>, <c>check</c>, <c>fences</c>, <c>replay</c> or <c>judge</c>.</summary>
    public required string Engine { get; init; }

    /// <summary>The number of processes.</summary>
    public required int Processes { get; init; }

    /// <summary><c>tso</c> or <c>pso</c>; null under sequential consistency.</summary>
    public string? Memory { get; init; }

    /// <summary>The size of the store buffers, if a write ever had to wait for room in one. Larger ones may then allow more.</summary>
    public int? FilledBuffer { get; init; }

    /// <summary>The seed, where there is one.</summary>
    public long? Seed { get; init; }

    /// <summary>For a run, who chose its delays: <c>guided</c>, <c>random</c> or <c>none</c>.</summary>
    public string? Adversary { get; init; }

    /// <summary>For a guided run, the work of its scout.</summary>
    public Scouting? Scout { get; init; }

    /// <summary>Violated if any property is; otherwise it holds only if all that were judged do, and some were.</summary>
    public required Verdict Verdict { get; init; }

    /// <summary>Why the verdict is inconclusive.</summary>
    public string? Reason { get; init; }

    /// <summary>The verdicts, by property.</summary>
    public required IReadOnlyDictionary<string, PropertyVerdict> Properties { get; init; }

    /// <summary>
    /// For each property that a check decided without visiting every state, how: by <c>folding</c>, <c>pairs</c>,
    /// <c>value-symmetry</c>, <c>process-symmetry</c> or <c>probing</c>.
    /// </summary>
    public IReadOnlyDictionary<string, IReadOnlyList<string>>? Reductions { get; init; }

    /// <summary>What was counted and timed.</summary>
    public required Stats Stats { get; init; }

    /// <summary>The first violation, and the steps that led to it.</summary>
    public Violation? Violation { get; init; }

    /// <summary>Of a history or of spans: a violation of each further property that has one.</summary>
    public IReadOnlyList<Violation>? OtherViolations { get; init; }

    /// <summary>What went wrong in the protocol's code, and the steps that led to it. See <see cref="ProtocolException.Report"/>.</summary>
    public Violation? Error { get; init; }

    /// <summary>The steps to each state that is claimed to be reachable, or in which an object is stuck.</summary>
    public IReadOnlyList<Witness>? Witnesses { get; init; }

    /// <summary>What no execution reached. Only a report that was stored by release 0.1.0 has none.</summary>
    public Coverage? Coverage { get; init; }

    /// <summary>The execution behind the verdict, where the engine kept one.</summary>
    [JsonIgnore]
    public Trace? Trace { get; init; }

    /// <summary>
    /// From a search for fences: every smallest set of sites under which the properties hold, which may be one empty set, or no set.
    /// The verdicts are those under the first. If the search is inconclusive, there may be more or smaller ones.
    /// </summary>
    public IReadOnlyList<IReadOnlyList<string>>? Fences { get; init; }

    /// <summary>One for each site in those sets.</summary>
    public IReadOnlyList<FenceNeed>? FenceNeeds { get; init; }

    /// <summary>Step bounds, if they were asked for.</summary>
    public Bounds? Bounds { get; init; }

    /// <summary>What was injected into a run, and what befell its processes and registers, in order of time.</summary>
    public IReadOnlyList<Incident>? Incidents { get; init; }

    /// <summary>For a run: how it took each injected fault.</summary>
    public IReadOnlyList<FaultRecovery>? Recoveries { get; init; }

    /// <summary>For a run: how it went over time. One that has lost a monitor, or was stored by an earlier release, has none.</summary>
    public TimeSeries? Series { get; init; }

    /// <summary>For a run of real code: each fault, and whether the code survived it.</summary>
    public IReadOnlyList<FaultTrial>? Trials { get; init; }

    /// <summary>What else a reader should know, such as that the run was interrupted.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>Of a sample in this program: whether a process was seen to wait in its doorway.</summary>
    internal bool SawDoorwayWait { get; init; }

    /// <summary>The report as <c>--json</c> prints it.</summary>
    public string ToJson() => JsonSerializer.Serialize(this, ReportJson.Default.Report);

    /// <summary>The same report, in which whatever holds on a lesser basis than <paramref name="least"/> is inconclusive.</summary>
    public Report Requiring(Basis least)
    {
        var properties = Properties.ToDictionary(each => each.Key, each => each.Value.Requiring(least));
        var lowered = properties.Where(each => each.Value != Properties[each.Key]).Select(each => each.Value).FirstOrDefault();
        return Verdict == Verdict.Holds && lowered is not null
            ? this with
            {
                Verdict = Verdict.Inconclusive,
                Reason = lowered.Detail,
                Properties = properties,
            }
            : this with
            {
                Properties = properties,
            };
    }

    /// <summary>The least basis among the properties, in words. Null for a report that was stored without any.</summary>
    internal string? DescribeBasis() => Properties.Values.Where(each => each.Basis is not null).MinBy(each => each.Basis)?.DescribeBasis();

    internal Report NotingInterrupt(bool wasInterrupted) => Noting(wasInterrupted ? Interrupted : null);

    internal Report Noting(string? note) => note is null ? this : this with { Notes = [.. Notes, note] };
}
