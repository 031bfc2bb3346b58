namespace Doorway.Grains;

/// <summary>Measures a run of real code over time, by the clock of the resource, from its whole record.</summary>
internal static class RealCourse
{
    public static Report Measured(this Report report, RunRecord record, bool isLock)
    {
        var waits = new Distribution();
        var recorder = new CourseRecorder(record.Operations.Length, waits);
        List<(Moment At, Action<double> Tell)> events = [];
        foreach (var attempt in record.Since(default))
        {
            var process = attempt.Process;
            events.Add((attempt.Called, time => recorder.BeginWait(process, time)));
            var completed =
                isLock ? attempt.Entered
                : attempt.Outcome == CallOutcome.Ok ? attempt.Ended
                : null;
            if (completed is { } done)
            {
                waits.Add(done.Time - attempt.Called.Time);
                events.Add((done, time => recorder.EndWait(process, time)));
                events.Add((done, time => recorder.Count(time, operations: 1)));
                events.Add((done, recorder.Progress));
            }
            else if (attempt.Ended is { } ended)
                events.Add((ended, time => recorder.CutWait(process, time)));
        }

        foreach (var (at, incident) in record.Incidents.Where(each => !each.Incident.IsFault()))
            if (incident.Process is { } process)
                events.Add(
                    (
                        at,
                        incident.Kind == IncidentKinds.Crash
                            ? time => recorder.Crash(process, time)
                            : time => recorder.Restart(process, time)
                    )
                );
        foreach (var (at, tell) in events.OrderBy(each => each.At.Order))
            tell(at.Time.TotalSeconds);
        var course = recorder.Finish(record.Elapsed.TotalSeconds);
        var stats = report.Stats with { LongestPauseSeconds = Math.Round(recorder.LongestPause, 3), WaitingMs = waits.Percentiles };

        // The tool itself tells these silos of a death, so there is no time in which they notice one.
        return (report with { Stats = stats }).Measured(
            course,
            [.. record.Incidents.Select(each => each.Incident).Where(incident => incident.IsFault())],
            aftermath: [],
            hasMessages: false
        );
    }
}
