namespace Doorway.Model;

/// <summary>
/// After a transient fault, safety need only hold eventually, which no finite execution can refute. So violations are not reported,
/// but timed in system steps: stretches in which every process takes a step.
/// </summary>
internal sealed class TransientRecovery(int processes)
{
    /// <summary>A lock that fails now and then for ever has quiet stretches too, so recovery must come this early in an execution.</summary>
    private const int Margin = 10;

    private ProcessSet moved;
    private long systemSteps;

    /// <summary>The number of system steps after which nothing was violated.</summary>
    public long LastViolation { get; private set; }

    public string? Doubt =>
        LastViolation * Margin <= systemSteps
            ? null
            : $"no recovery is in sight: a property was still violated in system step {LastViolation:N0} of {systemSteps:N0}";

    public void Observe(int process, List<Finding> findings)
    {
        Forgive(findings);
        moved.Add(process);
        if (moved.Count == processes)
        {
            moved = default;
            systemSteps = systemSteps + 1;
        }
    }

    public void Forgive(List<Finding> findings)
    {
        var forgiven = findings.Count == 0 ? 0 : findings.RemoveAll(finding => finding.IsViolation);
        if (forgiven > 0)
            LastViolation = systemSteps + 1;
    }
}
