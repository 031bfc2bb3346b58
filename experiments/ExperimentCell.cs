using System.Text.Json;
using System.Text.Json.Serialization;
using Doorway.Checker;

namespace Doorway.Experiments;

/// <summary>In order: each takes nearly all the settings of the one before it, and more. The numbers are part of a stored result's key.</summary>
internal enum Engine
{
    Check = 0,
    Simulate = 1,
    Run = 2,
}

/// <summary>One point of an experiment's matrix: a protocol, an engine, and every setting that this engine takes.</summary>
internal sealed record ExperimentCell(string Protocol, string Code, Engine Engine, Scenario Scenario)
{
    public long Seed { get; init; }

    public TimeSpan? Duration { get; init; }

    public long? MaxStates { get; init; }

    /// <summary>Left out of the key unless set, as stored results have keys without it.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool IsUnreduced { get; init; }

    /// <summary>For a run. Its seed and duration are those above.</summary>
    public RunOptions? Run { get; init; }

    /// <summary>The cell's value on each axis that applies to it, as tables show them.</summary>
    public IReadOnlyDictionary<string, string> Labels { get; init; } = new Dictionary<string, string>();

    /// <summary>Changes with anything that could change the result, so that resuming never reuses a stale one.</summary>
    public string Key(ClusterChoice cluster)
    {
        var telling = Labels.Where(label =>
            !Array.Exists(Axis.All, axis => axis.IsLate && (axis.Name, axis.Default) == (label.Key, label.Value))
        );

        // A later release resumes from the same journal, so the key leaves out the release that the code may name.
        var stored = this with { Code = Code.Split('+')[0], Labels = telling.ToDictionary() };
        return Digest.Of($"{JsonSerializer.Serialize(stored)}{(Engine == Engine.Run ? cluster : null)}");
    }

    public Declaration Instantiate(IProtocolDefinition protocol) => new(protocol, Scenario, exhaustive: Engine == Engine.Check);

    /// <summary>Checks or simulates, in this process. The report keeps only a trace that is worth saving, and may be of an error.</summary>
    public Report Compute(IProtocolDefinition protocol, CancellationToken interrupt)
    {
        var limits = new CheckOptions { Reductions = !IsUnreduced };
        var report = ErrorReports.Catch(() =>
            Engine == Engine.Check
                ? Exhaustive.Check(Instantiate(protocol), limits with { MaxStates = MaxStates ?? limits.MaxStates }, interrupt)
                : Simulator.Simulate(Instantiate(protocol), new() { Seed = Seed, Duration = Duration }, interrupt)
        );
        return ResultFolder.KeepsTrace(report) ? report : report with { Trace = null };
    }
}
