using Doorway.Checker;

namespace Doorway.Grains;

/// <summary>What a guided run's report says of its scout. The scout gives no verdict: it can only cast doubt on one.</summary>
internal static class ScoutReporting
{
    /// <summary>Why the run cannot hold, though its monitors saw nothing wrong. <paramref name="guided"/> tried to follow the lead.</summary>
    public static string Doubt(Report lead, Report? guided, string? saved)
    {
        var found = lead.Violation is { } violation ? $"violates {violation.Property}" : "ends in an error";
        return $"the scout found a schedule that {found}, and the cluster could not follow it{(guided?.Reason is { } why ? $" ({why})" : "")}; "
            + (saved is null ? "its trace could not be saved" : $"{saved} has the scout's steps");
    }

    /// <summary>
    /// Whether the simulator sees a doorway wait, where that matters. It is a fact about the code, which a run with little contention
    /// can miss. A run without a scout gets a few schedules for this alone.
    /// </summary>
    public static bool SeesDoorwayWait(Declaration declaration, Scout? scout)
    {
        if (!declaration.Judged.Any(property => property.NeedsDoorway))
            return false;
        var searched = scout?.Searched
            ?? ErrorReports.Catch(() =>
                Simulator.Simulate(
                    new Declaration(declaration.Definition, declaration.Scenario),
                    new() { Schedules = 4, Threads = 1 },
                    default
                )
            );
        return searched.SawDoorwayWait;
    }

    /// <summary>For a run that was given no trace file. Null if that fails.</summary>
    public static string? Save(Trace trace)
    {
        var name = $"scout-{Guid.NewGuid().ToString("N")[..8]}.jsonl";
        try
        {
            using var file = File.Open(name, FileMode.CreateNew);
            trace.Save(file);
            return name;
        }
        catch (Exception thrown) when (thrown is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    public static Report Telling(this Report report, Scout scout, bool? wasFollowed)
    {
        var searched = scout.Searched;
        return (report with { Scout = new(searched.Stats.Steps ?? 0, searched.Stats.Schedules ?? 0, wasFollowed) }).Noting(
            wasFollowed == true ? "the schedule was guided: the scout found it in the simulator, and the cluster followed it"
            : report.Verdict == Verdict.Holds && searched.Verdict == Verdict.Inconclusive
                ? $"the scout's own simulation was inconclusive: {searched.Reason}"
            : null
        );
    }
}
