using Microsoft.Extensions.Logging;

namespace Doorway.Grains;

/// <summary>Makes the metrics, spans and logs of any run from the notices of real code.</summary>
internal sealed class RealTelemetry(RealPlan plan, IProtocolDefinition code, ILogger log)
{
    private readonly RunTelemetry run = new(plan.Key, code, RealDeclaration.MostProcesses, plan.Properties, log);
    private readonly SiloClock clock = new();

    /// <summary>By process, when the call was made that it still waits in.</summary>
    private readonly Dictionary<int, long> called = [];

    public void Observe(Notice notice)
    {
        var (process, now) = (notice.Process, clock.Now);
        switch (notice.Kind)
        {
            case NoticeKind.Call:
                called[process] = now;
                run.Spans?.Begin(process, notice.Name, now);
                run.Spans?.EndDoorway(process, now);
                break;
            case NoticeKind.Queued:
                run.Spans?.EndDoorway(process, now);
                break;
            case NoticeKind.Touch when called.ContainsKey(process):
                Complete(process, now);
                run.Spans?.Enter(process, now);
                break;
            case NoticeKind.Return or NoticeKind.Leave:
                if (!code.IsLock && notice.Outcome == CallOutcome.Ok)
                    Complete(process, now);
                run.Spans?.End(process, now);
                break;
        }
    }

    public void Note(Incident incident) => run.Befell(incident);

    public void End(Report? report) =>
        run.Ended(
            report,
            [
                .. (report?.OtherViolations ?? [])
                    .Prepend(report?.Violation)
                    .OfType<Violation>()
                    .Select(violation => new Finding(
                        violation.Property,
                        violation.Message,
                        violation.Processes.Aggregate(default(ProcessSet), (set, process) => set.With(process))
                    )),
            ]
        );

    private void Complete(int process, long now)
    {
        if (!called.Remove(process, out var since))
            return;
        run.Completed();
        run.Waited(new(Math.Max(0, now - since) / TimeSpan.NanosecondsPerTick));
    }
}
