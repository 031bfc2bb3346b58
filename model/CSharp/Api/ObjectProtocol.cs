namespace Doorway.Model;

/// <summary>A shared object, such as a mailbox or a buffer, with the workload that exercises it.</summary>
/// <param name="setup">Where the object declares its registers, operations and invariants.</param>
public abstract class ObjectProtocol(Setup setup) : Protocol(setup)
{
    /// <summary>All that process <paramref name="i"/> does. It brackets each operation with <c>Call</c> and <c>Return</c>.</summary>
    protected abstract Routine Run(int i);

    internal sealed override async Routine Live(RoutineProcess process, Fault fault)
    {
        if (process.HasHandlers)
            await process.OwnStep();
        await Run(process.Id);
        if (process.OperationId >= 0)
            throw process.Refuse(
                process.LastSite,
                $"ends inside a call of {process.Declaration.OperationsById[process.OperationId].Name}; a Return is missing"
            );
    }
}
