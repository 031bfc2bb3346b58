namespace Doorway.Model;

/// <summary>
/// What crashes and lost registers have done to an execution. A crash can lose steps whose effects others saw, so the registers
/// that the process may write are unconstrained until their reset.
/// </summary>
internal sealed class CrashEffects(Declaration declaration, Memory memory)
{
    /// <summary>By register, the crashed processes whose reset is still to come.</summary>
    private readonly ProcessSet[] unsettled = new ProcessSet[declaration.Registers.Length];
    private ProcessSet crashed;
    private ProcessSet withGap;

    public ProcessSet Crashed => crashed;

    /// <summary>Why nothing from some step on can be held against the protocol.</summary>
    public string? Cause { get; set; }

    /// <summary>
    /// Whether a wait proves no deadlock: a reset may still free the waiter, and an object need make no progress once one of its processes
    /// has stopped. Where the scenario allows crashes, there are no resets, and it must.
    /// </summary>
    public bool ExcusesWaiting =>
        !crashed.IsEmpty
        && declaration.Surroundings is null
        && (!declaration.IsLock || Array.Exists(unsettled, processes => !processes.IsEmpty));

    /// <summary>The registers that are reset, or at least looked at, after a lock's process has crashed.</summary>
    public static IEnumerable<DeclaredRegister> ToReset(Declaration declaration, int process) =>
        declaration.Registers.Where(register =>
            declaration is { IsLock: true, Surroundings: null } && !register.Family.IsSeries && register.MayBeWrittenBy(process)
        );

    /// <summary>
    /// Whether the steps that are lost in a crash make the verdicts worthless. They do for an object, whose history of calls needs them
    /// all.
    /// </summary>
    public static bool NeedsEveryStep(Declaration declaration) =>
        !declaration.IsLock || declaration.Surroundings is not null || !declaration.Judged.All(property => property.SurvivesGaps);

    /// <summary>Why the processes cannot begin again after a crash, or null if they can.</summary>
    public static string? BarToRestart(Declaration declaration) =>
        declaration.Channel is not null ? "is a channel, whose properties need every call to return"
        : declaration.Formal is not null ? "is a specification, which has no step that starts a process again"
        : declaration.Families.Any(family => family.IsSeries) ? "has a series of registers, which cannot be reset"
        : null;

    public bool MayRestart(int process) =>
        crashed.Contains(process)
        && declaration.IsLock
        && BarToRestart(declaration) is null
        && !Array.Exists(unsettled, processes => processes.Contains(process));

    public bool IsUnconstrained(int register) => (unsettled[register].Bits & withGap.Bits) != 0;

    public void Observe(in Event e)
    {
        if (e.Kind == EventKind.Crash)
            Crash(e.Process, e.HasGap);
        else if (e.Kind == EventKind.Restart)
        {
            crashed.Remove(e.Process);
            withGap.Remove(e.Process);
        }
        else if (e.Kind == EventKind.Reset)
        {
            unsettled[e.Id].Remove(e.Process);
            memory[e.Id, 0].Recover(e.Process, e.Value);
        }
        else
        {
            if (IsHarmful(e))
                Cause ??= $"platform fault: {declaration.Registers[e.Id].Name(e.Round)} lost its value";
            memory[e.Id, e.Round].Reset(e.Value);
        }
    }

    /// <summary>
    /// Whether the loss of a register's value can change a verdict. A crashed process's lock registers were to be reset anyway, and a round
    /// that nobody had used had nothing to lose.
    /// </summary>
    public bool IsHarmful(in Event lost) =>
        declaration.Registers[lost.Id] switch
        {
            { Owner: { } owner } when declaration is { IsLock: true, Surroundings: null } && crashed.Contains(owner) => false,
            { Family.IsSeries: true } => memory[lost.Id, lost.Round] is var registerState
                && (registerState.IsBeingWritten || registerState.Stored != lost.Value),
            _ => true,
        };

    private void Crash(int process, bool hasGap)
    {
        crashed.Add(process);
        foreach (var register in declaration.Registers.Where(register => register.MayBeWrittenBy(process)))
            unsettled[register.Id].Add(process);
        if (declaration is { Formal: not null, IsLock: true } && declaration.JudgedStateClaims.Any())
            Cause ??= $"process {process} crashed, and the reset of its registers is no step of the specification";
        if (!hasGap)
            return;
        withGap.Add(process);
        if (NeedsEveryStep(declaration))
            Cause ??= $"process {process} crashed, and its last steps are missing from the history";
    }
}
