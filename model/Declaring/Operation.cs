using System.Runtime.CompilerServices;

namespace Doorway.Model;

/// <summary>An operation of an object. A process brackets the steps of each call with <c>Call</c> and <c>Return</c>.</summary>
public sealed class Operation<TArgument, TResult> : IHandle
{
    private readonly Domain<TArgument> arguments;
    private readonly Domain<TResult> results;

    internal Operation(int id, Domain<TArgument> arguments, Domain<TResult> results) => (Id, this.arguments, this.results) = (id, arguments, results);

    internal int Id { get; }

    long IHandle.Identity => Id;

    /// <summary>The call begins with the next step.</summary>
    public void Call(TArgument argument, [CallerFilePath] string file = "", [CallerLineNumber] int line = 0)
    {
        var (process, code) = (Process.Current, arguments.Encode(argument));
        if (process.Instance.IsLock) throw process.Refuse(new(file, line), "calls an operation, which only an object has");
        if (process.Operation >= 0) throw process.Refuse(new(file, line), $"calls {Name(process, Id)} before {Name(process, process.Operation)} has returned");
        if (code < 0) throw process.Refuse(new(file, line), $"calls {Name(process, Id)} with {argument}, outside its domain {arguments}");
        process.Operation = Id;
        process.Note(EventKind.Call, Id, code);
    }

    /// <summary>The call has ended with the last step.</summary>
    public async Routine Return(TResult result, [CallerFilePath] string file = "", [CallerLineNumber] int line = 0)
    {
        var (process, code) = (Process.Current, results.Encode(result));
        if (process.Operation != Id) throw process.Refuse(new(file, line), $"returns from {Name(process, Id)}, which it has not called");
        if (code < 0) throw process.Refuse(new(file, line), $"returns {result} from {Name(process, Id)}, outside its domain {results}");
        await process.Settle();
        process.Operation = -1;
        process.Note(EventKind.Return, Id, code);
    }

    private static string Name(Process process, int operation) => process.Instance.Operations[operation].Name;
}

/// <summary>Calls without an argument and returns without a result.</summary>
public static class Operations
{
    /// <summary>The call begins with the next step.</summary>
    public static void Call<TResult>(this Operation<None, TResult> operation, [CallerFilePath] string file = "", [CallerLineNumber] int line = 0) =>
        operation.Call(default, file, line);

    /// <summary>The call has ended with the last step.</summary>
    public static Routine Return<TArgument>(this Operation<TArgument, None> operation, [CallerFilePath] string file = "", [CallerLineNumber] int line = 0) =>
        operation.Return(default, file, line);
}

internal sealed record OperationInfo(string Name, Domain Argument, Domain Result, int? MostAccesses)
{
    public static readonly Domain<None> Nothing = Domain.Of(new None());

    public string Call(long argument) => $"{Name}({(Argument == Nothing ? "" : Argument.Format(argument))})";

    public string Return(long result) => Result == Nothing ? Name : $"{Name} = {Result.Format(result)}";
}

internal sealed record ChannelInfo(int Send, int Receive, Family Slots);
