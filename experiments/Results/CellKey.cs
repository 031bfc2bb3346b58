using System.Text.Json;
using System.Text.Json.Nodes;

namespace Doorway.Experiments;

/// <summary>
/// The name of a cell's result in a journal. It changes with anything that could change the result, so that resuming never reuses a stale
/// one, and with nothing else, so that a later release resumes too. One rule does that: beyond the <see cref="FirstFormat"/>, whatever is
/// at its default is left out. So a new setting changes no key until it is given.
/// </summary>
internal static class CellKey
{
    public static string Of(ExperimentCell cell, ClusterChoice cluster)
    {
        var job = cell.ToJob();
        var isRun = cell.Engine == Engine.Run;
        var stored = new JsonObject
        {
            ["Protocol"] = cell.Protocol,

            // After a plus, the code may name the release.
            ["Code"] = cell.Code.Split('+')[0],
            ["Engine"] = (int)cell.Engine,

            // The labels say how a module is taken.
            ["Scenario"] = WithoutDefaults(cell.Scenario with { Reading = null }, FirstFormat.ScenarioMembers),
            ["Seed"] = job.Run.Seed ?? job.Simulation.Seed,
            ["Duration"] = cell.Values.ContainsKey("duration") ? $"{(isRun ? job.Run.Duration : job.Simulation.Duration):c}" : null,
            ["MaxStates"] = cell.Values.ContainsKey("max-states") ? job.Check.MaxStates : null,
        };
        if (!job.Check.Reductions)
            stored["IsUnreduced"] = true;
        stored["Run"] = isRun ? WithoutDefaults(job.Run.ToOptions() with { Seed = 0 }, FirstFormat.RunMembers) : null;
        stored["Labels"] = JsonSerializer.SerializeToNode(LabelsOf(cell));
        if (cell.WarmUp > TimeSpan.Zero)
            stored["WarmUp"] = $"{cell.WarmUp:c}";
        return Digest.Of($"{stored.ToJsonString()}{(isRun ? cell.ClusterWithin(cluster) : null)}");
    }

    private static Dictionary<string, string> LabelsOf(ExperimentCell cell)
    {
        string[] always = ["protocol", "engine", .. FirstFormat.LeadingAxes];
        var labels = always.Where(cell.Labels.ContainsKey).ToDictionary(name => name, name => cell.Labels[name]);

        // What is required changes how a result is read, and no search. The order does not depend on the table's, which may change.
        var others = cell.Values.Keys.Except([.. always, .. FirstFormat.Unlabelled, SettingTable.Require.Name]);
        foreach (var name in others.OrderBy(FirstFormat.PlaceOf).ThenBy(name => name, StringComparer.Ordinal))
            if (!Axis.Named(name).IsDefault(cell.Values[name]))
                labels[name] = Notation.Join(cell.Values[name]);
        return labels;
    }

    private static JsonObject WithoutDefaults<T>(T value, string[] always)
        where T : new()
    {
        var members = JsonSerializer.SerializeToNode(value)!.AsObject();
        foreach (var (name, usual) in JsonSerializer.SerializeToNode(new T())!.AsObject())
            if (!always.Contains(name) && JsonNode.DeepEquals(usual, members[name]))
                members.Remove(name);
        return members;
    }
}
