namespace Doorway.Model;

/// <summary>
/// One caller in a <see cref="HistoryRecorder"/>. Arguments and results are recorded as JSON, with a list for a tuple. If the code of a call
/// throws, its outcome is unknown, and the exception goes on. For any other way to end a call, use <see cref="Begin"/>.
/// </summary>
public sealed class RecordedProcess
{
    private readonly HistoryRecorder recorder;
    private readonly int number;

    internal RecordedProcess(HistoryRecorder recorder, int number) => (this.recorder, this.number) = (recorder, number);

    /// <summary>Records a call of an operation that returns something, around the code that makes it.</summary>
    public T Call<T>(string operation, Func<T> code, object? argument = null, object? key = null)
    {
        using var call = Begin(operation, argument, key);
        var result = code();
        if (
            result is Task or ValueTask
            || result?.GetType() is { IsGenericType: true } type && type.GetGenericTypeDefinition() == typeof(ValueTask<>)
        )
            throw new ArgumentException("this code is asynchronous, and may not have ended; record it with CallAsync", nameof(code));
        call.Ok(result);
        return result;
    }

    /// <summary>The same, for one that returns nothing.</summary>
    public void Call(string operation, Action code, object? argument = null, object? key = null)
    {
        using var call = Begin(operation, argument, key);
        code();
        call.Ok();
    }

    /// <summary>The same, for asynchronous code with a result.</summary>
    public async Task<T> CallAsync<T>(string operation, Func<Task<T>> code, object? argument = null, object? key = null)
    {
        using var call = Begin(operation, argument, key);
        var result = await code().ConfigureAwait(false);
        call.Ok(result);
        return result;
    }

    /// <summary>The same, for asynchronous code without one.</summary>
    public async Task CallAsync(string operation, Func<Task> code, object? argument = null, object? key = null)
    {
        using var call = Begin(operation, argument, key);
        await code().ConfigureAwait(false);
        call.Ok();
    }

    /// <summary>Records that a call begins. An acquire may name its <paramref name="mode"/>, which is <c>shared</c> or <c>exclusive</c>.</summary>
    public OpenCall Begin(string operation, object? argument = null, object? key = null, string? mode = null) =>
        new(
            recorder,
            $"\"process\":{number},\"f\":{ValueTable.Quote(operation)}{OpenCall.Field("key", key)}{OpenCall.Field("mode", mode)}",
            argument
        );
}

/// <summary>A recorded call that has begun. If it is disposed before it has ended, its outcome is unknown.</summary>
public sealed class OpenCall : IDisposable
{
    private readonly HistoryRecorder recorder;
    private readonly string fields;
    private bool hasEnded;

    internal OpenCall(HistoryRecorder recorder, string fields, object? argument)
    {
        (this.recorder, this.fields) = (recorder, fields);
        Add("invoke", argument);
    }

    /// <summary>An acquire has taken its place in the queue.</summary>
    public void Queued() => Add("queued");

    /// <summary>The call has taken effect. An acquire's result is its fencing token.</summary>
    public void Ok(object? result = null) => End("ok", result);

    /// <summary>The call has not taken effect, and never will.</summary>
    public void Fail() => End("fail");

    /// <inheritdoc/>
    public void Dispose()
    {
        if (!hasEnded)
            End("info");
    }

    internal static string Field(string name, object? value) => value is null ? "" : $",\"{name}\":{JsonValues.Write(value)}";

    private void End(string type, object? result = null)
    {
        Add(type, result);
        hasEnded = true;
    }

    private void Add(string type, object? value = null)
    {
        if (hasEnded)
            throw new InvalidOperationException("this call has ended already");
        recorder.Add($"{fields},\"type\":\"{type}\"{Field("value", value)}");
    }
}
