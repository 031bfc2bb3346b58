namespace Doorway.Grains;

/// <summary>What a process does with a real object: one call after another, each announced before it begins.</summary>
internal sealed class ObjectLoop(RealObject code, ResourceLink link, Relay[] relays, Secrets secrets, Random random)
{
    private const int LongestRestMs = 6;
    private const int RestAfterFailureMs = 200;

    /// <summary>A call that has had no reply after this long is taken to be under way all the same.</summary>
    private static readonly TimeSpan LongestRequest = TimeSpan.FromMilliseconds(100);

    public async Task Run(CancellationToken stop)
    {
        while (!stop.IsCancellationRequested)
        {
            var call = code.Draw(random);
            var bidding = await link.SendAndWait(new(NoticeKind.Call) { Name = call.Operation, Value = JsonOf(call.Argument) });
            if (bidding == Bidding.Stop)
                return;
            var end = await (bidding == Bidding.GoAndTell ? MakeAndTell(call) : Make(call));
            if (await link.SendAndWait(end) == Bidding.Stop)
                return;

            // Each unknown outcome makes the history harder to judge, so a client that fails at once must not pile them up.
            await Task.Delay(end.Trouble is null ? random.Next(LongestRestMs) : RestAfterFailureMs, CancellationToken.None);
        }
    }

    private static string? JsonOf(object? value) => value is null ? null : JsonValues.Write(value);

    /// <summary>Stops the call where a fault hurts most: the service has acted on it, and the client has not heard so.</summary>
    private async Task<Notice> MakeAndTell(RealCall call)
    {
        var opened = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        var replies = Array.ConvertAll(relays, relay => relay.WithholdReplies(until: opened.Task));
        var making = Make(call);
        if (replies.Length > 0)
            await Task.WhenAny([.. replies, making, Task.Delay(LongestRequest)]);
        if (!making.IsCompleted)
            await link.SendAndWait(new(NoticeKind.InCall));
        opened.SetResult();
        return await making;
    }

    private async Task<Notice> Make(RealCall call)
    {
        using var timeout = new CancellationTokenSource(code.Patience);
        var token = timeout.Token;
        var work = Task.Run(() => call.Code(token), CancellationToken.None);
        work.Ignore();
        try
        {
            var result = await work.WaitAsync(token);
            return result == RealCall.Failed
                ? new(NoticeKind.Return) { Outcome = CallOutcome.Fail }
                : new(NoticeKind.Return) { Outcome = CallOutcome.Ok, Value = JsonOf(result) };
        }
        catch (Exception thrown)
        {
            var isLate = thrown is OperationCanceledException && token.IsCancellationRequested;
            return new(NoticeKind.Return)
            {
                Trouble = isLate ? $"no answer within {Durations.Format(code.Patience)}" : secrets.Describe(thrown),
            };
        }
    }
}
