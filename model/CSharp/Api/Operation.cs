using System.Runtime.CompilerServices;

namespace Doorway.Model;

/// <summary>An operation of an object. A process brackets the steps of each call with <c>Call</c> and <c>Return</c>.</summary>
public sealed class Operation<TArgument, TResult> : IHandle
{
    private readonly Domain<TArgument> arguments;
    private readonly Domain<TResult> results;

    internal Operation(int id, Domain<TArgument> arguments, Domain<TResult> results)
    {
        Id = id;
        this.arguments = arguments;
        this.results = results;
    }

    internal int Id { get; }

    long IHandle.Identity => Id;

    /// <summary>The call begins with the next step.</summary>
    public void Call(TArgument argument, [CallerFilePath] string file = "", [CallerLineNumber] int line = 0)
    {
        var process = RoutineProcess.Current;
        var code = arguments.Encode(argument);
        if (process.Declaration.IsLock || process.OperationId >= 0 || code < 0)
            throw process.Refuse(new(file, line), BadCall(process, argument));
        process.OperationId = Id;
        process.Note(EventKind.Call, Id, code);
    }

    /// <summary>The call has ended with the last step.</summary>
    public Routine Return(TResult result, [CallerFilePath] string file = "", [CallerLineNumber] int line = 0)
    {
        var process = RoutineProcess.Current;
        var code = results.Encode(result);
        if (process.OperationId != Id || code < 0)
            throw process.Refuse(new(file, line), BadReturn(process, result));
        var settling = process.Settle();
        return settling.IsCompleted ? End(process, EventKind.Return, code) : EndAfter(settling, process, EventKind.Return, code);
    }

    /// <summary>The caller has given up with the last step. The call may have taken effect, may do so at any later time, or may never.</summary>
    public Routine TimeOut([CallerFilePath] string file = "", [CallerLineNumber] int line = 0)
    {
        var process = RoutineProcess.Current;
        if (process.OperationId != Id)
            throw process.Refuse(new(file, line), $"times out in {Name(process, Id)}, which it has not called");
        if (!process.Declaration.LeavesCallsOpen)
            throw process.Refuse(new(file, line), "times out in code that cannot be seen from its class; call TimeOut directly");
        return EndAfter(process.Settle(), process, EventKind.TimeOut, 0);
    }

    private static string Name(RoutineProcess process, int operation) => process.Declaration.OperationsById[operation].Name;

    // Where handlers share the process's variables, what follows a call must not be part of the call's last step.
    private static async Routine Pause(RoutineProcess process) => await process.OwnStep();

    private Routine End(RoutineProcess process, EventKind how, long result)
    {
        process.OperationId = -1;
        process.Note(how, Id, result);
        return process.HasHandlers ? Pause(process) : default;
    }

    private async Routine EndAfter(Step step, RoutineProcess process, EventKind how, long result)
    {
        await step;
        await End(process, how, result);
    }

    private string BadCall(RoutineProcess process, TArgument argument) =>
        process.Declaration.IsLock ? "calls an operation, which only an object has"
        : process.OperationId >= 0
            ? $"calls {Name(process, Id)} before {Name(process, process.OperationId)} has returned; end that call with Return, or with TimeOut if its outcome is unknown"
        : $"calls {Name(process, Id)} with {ValueText.Of(argument)}, {arguments.Excludes(argument)}";

    private string BadReturn(RoutineProcess process, TResult result) =>
        process.OperationId != Id
            ? $"returns from {Name(process, Id)}, which it has not called"
            : $"returns {ValueText.Of(result)} from {Name(process, Id)}, {results.Excludes(result)}";
}

/// <summary>Calls without an argument and returns without a result.</summary>
public static class Operations
{
    /// <summary>The call begins with the next step.</summary>
    public static void Call<TResult>(
        this Operation<None, TResult> operation,
        [CallerFilePath] string file = "",
        [CallerLineNumber] int line = 0
    ) => operation.Call(default, file, line);

    /// <summary>The call has ended with the last step.</summary>
    public static Routine Return<TArgument>(
        this Operation<TArgument, None> operation,
        [CallerFilePath] string file = "",
        [CallerLineNumber] int line = 0
    ) => operation.Return(default, file, line);
}
