using System.Runtime.CompilerServices;

namespace Doorway.Model;

/// <summary>
/// The one rule that tells an object whose work is done from one that is stuck. Its work is done when some processes have finished, and
/// all that are left only serve them. A server is a process that calls no operation, or one that never finishes, calls only
/// operations of its own, and is back where it looks for work.
/// </summary>
internal sealed class Servers
{
    private static readonly ConditionalWeakTable<Declaration, Servers> ByDeclaration = [];

    private readonly Declaration declaration;
    private readonly Lazy<ProcessHabits>[] habits;

    private Servers(Declaration declaration)
    {
        this.declaration = declaration;
        habits = [.. Enumerable.Range(0, declaration.Processes).Select(p => new Lazy<ProcessHabits>(() => new(declaration, p)))];
    }

    public static Servers Of(Declaration declaration) => ByDeclaration.GetValue(declaration, key => new(key));

    /// <summary>
    /// Whether the processes that are still <paramref name="running"/> are all servers, and some others are not. None of them may be in
    /// a call. <paramref name="linesOf"/> gives the lines at which a process goes on waiting.
    /// </summary>
    public bool AreAllThatIsLeft(ProcessSet running, Evidence evidence, Func<int, IEnumerable<Site>> linesOf) =>
        !declaration.IsLock
        && running.Count < declaration.Processes
        && Array.TrueForAll(running.ToArray(), p =>
            CallsNothing(p, evidence) || ServesForEver(p, evidence) && habits[p].Value.IdleLines.IsSupersetOf(linesOf(p))
        );

    /// <summary>Whether a process that one execution took for a server is shown by others to be a client.</summary>
    public bool IsDisproved(int process, Evidence evidence) => !CallsNothing(process, evidence) && !ServesForEver(process, evidence);

    private bool CallsNothing(int process, Evidence evidence) =>
        declaration.HasOperations
        && !evidence.HasCalled(process)
        && habits[process].Value switch
        {
            { WasTried: true } tried => tried.Operations.Count == 0 && (tried.KeepsWorking || tried.Finishes),
            _ => evidence.Acted.Contains(process),
        };

    private bool ServesForEver(int process, Evidence evidence) =>
        !evidence.Halted.Contains(process)
        && habits[process].Value is { Finishes: false, KeepsWorking: true } tried
        && tried.Operations.All(operation => (evidence.Callers(operation).Bits & evidence.Halted.Bits) == 0);
}
