namespace Doorway.Grains;

/// <summary>Has crashes, restarts and lost registers judged, and keeps them as incidents for the report.</summary>
internal sealed class CrashLog(RunLayout layout, Judge judge)
{
    /// <summary>Every process tells of a register's rebirth once. Only the first telling counts.</summary>
    private readonly Dictionary<(int Id, int Round), long> births = [];

    public List<Incident> Incidents { get; } = [];

    /// <summary>The processes that went down with their silos, and were not just told to stop.</summary>
    public ProcessSet Felled { get; set; }

    /// <summary>Has a step of the platform judged, unless it is old news. Returns whether it was.</summary>
    public bool Judge(Span<Event> step, double seconds)
    {
        var e = step[0];
        if (e.Kind == EventKind.Lost && births.GetValueOrDefault((e.Id, e.Round)) == e.Birth)
            return false;
        if (e.Kind == EventKind.Lost)
            births[(e.Id, e.Round)] = e.Birth;
        var incident =
            e.Kind == EventKind.Crash ? Crash(e, seconds)
            : e.Kind == EventKind.Restart ? Restart(e.Process, seconds)
            : e.Kind == EventKind.Lost && judge.CrashEffects.IsHarmful(e) ? Loss(e, seconds)
            : null;
        var hadCause = judge.CrashEffects.Cause is not null;
        judge.Observe(step);
        if (incident is null)
            return true;
        Incidents.Add(incident);
        if (!hadCause && judge.CrashEffects.Cause is not null)
            judge.CrashEffects.Cause =
                $"{(e.Kind == EventKind.Lost ? "platform fault: " : "")}at {seconds:F2} s, {(judge.CrashEffects.Cause == judge.Medium.Excess ? judge.Medium.Excess : incident.Message)}";
        return true;
    }

    private Incident Crash(in Event e, double seconds)
    {
        var silo = layout.HomeOfProcess(e.Process).Name;
        var section = judge.Sections[e.Process];
        var gap = e.HasGap;
        var where =
            section == Section.InCall ? "in a call"
            : layout.Declaration.IsLock ? $"in its {section.Name()} section"
            : "between calls";
        var what =
            gap ? $"was found crashed with {silo}, last seen {where}; a gap follows step {judge.Tally.Steps:N0}"
            : Felled.Contains(e.Process) ? $"was found crashed with {silo}, {where}"
            : $"stopped {where}";
        return new(
            seconds,
            IncidentKinds.Crash,
            $"process {e.Process} {what}{(layout.Declaration is { IsLock: true, Surroundings: null } ? ", and its registers were reset" : "")}"
        )
        {
            Silo = silo,
            Process = e.Process,
            Section = section.Name(),
            Gap = gap,
        };
    }

    private Incident Restart(int process, double seconds)
    {
        var silo = layout.HomeOfProcess(process).Name;
        Felled = Felled.Except(ProcessSet.Of(process));
        return new(seconds, IncidentKinds.Restart, $"process {process} began again on {silo}") { Silo = silo, Process = process };
    }

    private Incident Loss(in Event e, double seconds)
    {
        var silo = layout.HomeOfRegister(e.Id).Name;
        var register = layout.Declaration.Registers[e.Id];
        var value = register.Format(judge.Memory[e.Id, e.Round].Stored);
        return new(seconds, IncidentKinds.LostRegister, $"{register.Name(e.Round)} was found lost with {silo}; it had held {value}")
        {
            Silo = silo,
            Register = register.Name(e.Round),
        };
    }
}
