using System.Diagnostics;

namespace Doorway.Grains;

/// <summary>
/// One instance of a run, as far as its client has heard of it. Each is asked on its own, so that one that is silent or lost keeps back
/// no other's news. With a <paramref name="script"/>, it takes just those steps.
/// </summary>
internal sealed class LiveInstance(RunLayout layout, StallWatch stalls, IEnumerable<Choice>? script = null)
{
    private const int MostStepsPerCall = 2000;

    /// <summary>A question that has had no answer for this long is put again.</summary>
    private static readonly TimeSpan LongSilence = TimeSpan.FromSeconds(2);

    private readonly IEnumerator<ScriptedStep[]>? chunks = script?.Select(ScriptedStep.Of).Chunk(MostStepsPerCall).GetEnumerator();

    /// <summary>What is left of the script's present chunk.</summary>
    private ScriptedStep[] untaken = [];
    private long stepsDirected;
    private Task<InstanceProgress>? question;
    private long askedAt;
    private volatile bool isDismissed;

    public RunLayout Layout => layout;

    /// <summary>Its steps are those that came with the last answer, until they are taken.</summary>
    public InstanceProgress? Latest { get; private set; }

    /// <summary>The latest that has come.</summary>
    public LiveState? Picture { get; private set; }

    /// <summary>How many steps have been heard of.</summary>
    public long StepsRead { get; private set; }

    /// <summary>Why it is no longer asked, though it has given no report.</summary>
    public string? Loss { get; private set; }

    public Report? Report => Latest?.Report;

    public bool HasFailed => Report is { Verdict: Verdict.Violated } or { Error: not null };

    public bool IsOver => Report is not null || Loss is not null || Latest?.BadInput is not null;

    /// <summary>Whether its last question has been answered, so that its run grain can be counted on.</summary>
    public bool IsInTouch => Loss is null && question is null;

    /// <summary>Whether an answer is long overdue.</summary>
    public bool IsSilent => question is not null && Stopwatch.GetElapsedTime(askedAt) > LongSilence;

    /// <summary>Whether it has been told to start.</summary>
    public bool IsStarted { get; private set; }

    public Task Prepare() => LoseUnless(() => layout.Run.Prepare(layout.Plan));

    public Task Start()
    {
        IsStarted = Loss is null;
        return IsStarted ? LoseUnless(layout.Run.Start) : Task.CompletedTask;
    }

    /// <summary>Asks how it stands, unless it is over or has yet to answer. The task never fails; <see cref="Collect"/> has the outcome.</summary>
    public Task Ask(bool mustEnd)
    {
        if (!IsStarted || IsOver || question is not null)
            return Task.CompletedTask;
        askedAt = Stopwatch.GetTimestamp();
        question = Advance(mustEnd, StepsRead);
        return Task.WhenAny(question);
    }

    /// <summary>Takes in the answer, or the loss, if either has come.</summary>
    public bool Collect()
    {
        if (question is not { IsCompleted: true } answered)
            return false;
        question = null;

        // Its report has come by another way meanwhile.
        if (Report is not null)
            return false;
        try
        {
            Hear(answered.GetAwaiter().GetResult());
        }
        catch (BadInputException thrown)
        {
            Hear((Latest ?? InstanceProgress.None) with { BadInput = thrown.Message });
        }
        catch (Exception thrown)
        {
            Lose(thrown);
        }

        return true;
    }

    /// <summary>Takes in an answer whose steps follow the <see cref="StepsRead"/>.</summary>
    public void Hear(InstanceProgress next)
    {
        Latest = next with
        {
            Evidence = next.Evidence ?? Latest?.Evidence,
            Incidents = next.Incidents ?? Latest?.Incidents,
            Course = next.Course ?? Latest?.Course,
        };
        Picture = next.Live ?? Picture;
        StepsRead += next.Stamps.Length;
    }

    /// <summary>For one that will give no report, as the run ends before it does: asks how it has gone so far.</summary>
    public async Task LookBack(TimeSpan patience)
    {
        if (!IsStarted || IsOver || IsSilent || chunks is not null)
            return;
        var answer = layout.Monitor.LookBack();
        await Retry.Quietly([answer], patience);
        if (answer.IsCompletedSuccessfully)
            (Latest, Picture) = ((Latest ?? InstanceProgress.None) with { Course = answer.Result.Course }, answer.Result.Live ?? Picture);
    }

    /// <summary>Forgets the steps of the last answer, so that none is passed on twice.</summary>
    public void DropSteps()
    {
        if (Latest is { Steps.Length: > 0 })
            Latest = Latest with { Steps = [], Stamps = [] };
    }

    public void Lose(Exception cause) => Loss = RunLostException.Explain(cause);

    /// <summary>Frees its grains. If its run grain may be gone, nothing else would free what is left on the other silos.</summary>
    public Task Free()
    {
        isDismissed = true;
        question?.Ignore();
        return Retry.Quietly([layout.Run.Free(), IsInTouch ? Task.CompletedTask : layout.Free()], Retry.Patience);
    }

    // Neither preparing nor starting can be repeated, and the other instances can do without this one.
    private async Task LoseUnless(Func<Task> call)
    {
        try
        {
            await call();
        }
        catch (Exception thrown) when (thrown is not BadInputException)
        {
            Lose(thrown);
        }
    }

    private async Task<InstanceProgress> Advance(bool mustEnd, long stepsRead)
    {
        if (chunks is not null)
            await Direct(chunks, mustEnd);
        return await Persist(async () =>
        {
            if (mustEnd && chunks is null)
                await layout.Monitor.Interrupt();
            return await layout.Run.Poll(stepsRead);
        });
    }

    private async Task Direct(IEnumerator<ScriptedStep[]> rest, bool mustEnd)
    {
        if (mustEnd)
            untaken = [];
        else if (untaken.Length == 0 && rest.MoveNext())
            untaken = rest.Current;
        var taken = await Persist(() => layout.Run.Direct(stepsDirected, untaken));
        untaken = mustEnd ? [] : untaken[(int)(taken - stepsDirected)..];
        stepsDirected = taken;
    }

    // Patience that has run out while this process stood still is no reason to give up.
    private async Task<T> Persist<T>(Func<Task<T>> call)
    {
        while (true)
        {
            var stallsBefore = stalls.Count;
            try
            {
                return await Retry.Until(() => Retry.Hedged(call, LongSilence), () => isDismissed);
            }
            catch (TimeoutException) when (stalls.Count > stallsBefore && !isDismissed)
            {
                // It is asked again.
            }
        }
    }
}
