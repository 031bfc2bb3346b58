using System.Collections.Concurrent;

namespace Doorway.Model.Tests;

/// <summary>Real objects on real threads.</summary>
[Quick]
public class RecorderTests
{
    [Fact]
    public async Task A_concurrent_queue_and_a_concurrent_stack_hold_and_neither_is_the_other()
    {
        var (queue, stack) = (new ConcurrentQueue<int>(), new ConcurrentStack<int>());
        Assert.Equal(Verdict.Holds, (await Record(queue, "enqueue", "dequeue")).Judge(HistoryModel.Queue).Verdict);
        Assert.Equal(Verdict.Holds, (await Record(stack, "push", "pop")).Judge<StackSpecification>().Verdict);
        Assert.Equal(Verdict.Violated, (await Record(stack, "enqueue", "dequeue")).Judge(HistoryModel.Queue).Verdict);
    }

    [Fact]
    public async Task A_semaphore_for_two_is_no_lock_and_the_saved_file_says_the_same()
    {
        var recorder = new HistoryRecorder();
        using var gate = new SemaphoreSlim(2);
        RecordedProcess[] all = [recorder.NewProcess(), recorder.NewProcess(), recorder.NewProcess()];
        var entering = Array.ConvertAll(all, process => process.CallAsync("acquire", () => gate.WaitAsync(), key: "orders"));
        recorder.Fault("none");
        foreach (var (process, entry) in all.Zip(entering))
        {
            await entry;
            process.Call(
                "release",
                () =>
                {
                    gate.Release();
                },
                key: "orders"
            );
        }

        Assert.Equal(Verdict.Holds, recorder.Judge(new HistoryOptions { As = HistoryModel.Lock, MostInside = 2 }).Verdict);
        using var scratch = new Scratch();
        recorder.Save(scratch["h.jsonl"]);
        var saved = HistoryJudge.Judge([scratch["h.jsonl"]], new() { As = HistoryModel.Lock }, TestContext.Current.CancellationToken);
        Assert.Equal("on the key orders, process 1 entered while process 0 was inside", saved.Violation!.Message);
        Assert.Equal(saved.Violation.Message, recorder.Judge(HistoryModel.Lock).Violation!.Message);
    }

    [Fact]
    public void A_call_that_throws_may_have_taken_effect_and_one_that_fails_has_not()
    {
        var recorder = new HistoryRecorder();
        var process = recorder.NewProcess();
        Assert.Throws<TimeoutException>(() => process.Call("cas", () => throw new TimeoutException(), argument: ((int?)null, 1)));
        process.Call("read", () => 1);
        Assert.Equal(Verdict.Holds, recorder.Judge(HistoryModel.CasRegister).Verdict);
        process.Begin("write", 2).Fail();
        process.Call("read", () => 2);
        Assert.Equal(Verdict.Violated, recorder.Judge(HistoryModel.CasRegister).Verdict);
    }

    [Fact]
    public void Asynchronous_code_is_not_taken_for_a_call_that_has_ended() =>
        Assert.Throws<ArgumentException>(() =>
        {
            _ = new HistoryRecorder().NewProcess().Call("read", () => Task.FromResult(1));
        });

    [Fact]
    public void A_value_that_its_JSON_would_not_show_whole_is_refused()
    {
        var process = new HistoryRecorder().NewProcess();
        process.Call("read", () => (new { Price = 1 }, KeyValuePair.Create("a", (int?)2)));
        Assert.Throws<NotSupportedException>(() => process.Call("read", () => new System.Numerics.BigInteger(3)));
    }

    private static async Task<HistoryRecorder> Record(IProducerConsumerCollection<int> items, string put, string take)
    {
        var recorder = new HistoryRecorder();
        void Work(int thread)
        {
            var process = recorder.NewProcess();
            foreach (var item in Enumerable.Range(100 * thread, 100))
                process.Call(
                    put,
                    () =>
                    {
                        items.TryAdd(item);
                    },
                    item
                );
            for (var k = 0; k < 100; k++)
                process.Call(take, () => items.TryTake(out var item) ? item : (int?)null);
        }

        await Task.WhenAll(Enumerable.Range(0, 6).Select(thread => Task.Run(() => Work(thread))));
        return recorder;
    }
}
