namespace Doorway.Grains;

/// <summary>What a process does with a real object: one call after another, each announced before it begins.</summary>
internal sealed class ObjectLoop(RealObject code, ResourceLink link, Secrets secrets, Random random)
{
    private const int LongestRestMs = 6;
    private const int RestAfterFailureMs = 200;

    public async Task Run(CancellationToken stop)
    {
        while (!stop.IsCancellationRequested)
        {
            var call = code.Draw(random);
            if (await link.SendAndWait(new(NoticeKind.Call) { Name = call.Operation, Value = JsonOf(call.Argument) }) == Bidding.Stop)
                return;
            var end = await Make(call);
            if (await link.SendAndWait(end) == Bidding.Stop)
                return;

            // Each unknown outcome makes the history harder to judge, so a client that fails at once must not pile them up.
            await Task.Delay(end.Trouble is null ? random.Next(LongestRestMs) : RestAfterFailureMs, CancellationToken.None);
        }
    }

    private static string? JsonOf(object? value) => value is null ? null : JsonValues.Write(value);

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
