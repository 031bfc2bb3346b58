using CsCheck;

namespace Doorway.Model.Tests;

[Quick]
public class LinearizabilityTests
{
    private const int Write = 0;
    private const int Read = 1;
    private const int Swap = 2;

    private static readonly Declaration Three = new(ProtocolClass.Of<SwapRegister>(), new());

    [Fact]
    public void A_read_that_overlaps_a_write_may_return_either_value()
    {
        foreach (var value in new[] { 0, 1 })
            Assert.Equal(-1, First(Call(0, Write, 1), Call(1, Read), Return(1, Read, value), Return(0, Write)));
    }

    [Fact]
    public void A_read_after_a_write_must_see_it() =>
        Assert.Equal(3, First(Call(0, Write, 1), Return(0, Write), Call(1, Read), Return(1, Read, 0)));

    [Fact]
    public void Reads_may_not_go_backwards_during_one_write() =>
        Assert.Equal(4, First(Call(0, Write, 1), Call(1, Read), Return(1, Read, 1), Call(1, Read), Return(1, Read, 0)));

    [Fact]
    public void A_call_that_never_returns_may_take_effect_late() =>
        Assert.Equal(-1, First(Call(0, Write, 1), Call(1, Read), Return(1, Read, 0), Call(1, Read), Return(1, Read, 1)));

    [Fact]
    public void Agrees_with_trying_every_order()
    {
        using var outcomes = new BothOutcomes();
        Gen.Select(Gen.Int[0, 2], Gen.Int[0, 2], Gen.Int[0, 2])
            .Array[1, 13]
            .ForAll(3000, moves =>
            {
                var calling = new int?[3];
                var history = moves
                    .Select(move =>
                    {
                        var (p, operation, value) = move;
                        var e = calling[p] is { } open
                            ? Return(p, open, open == Write ? 0 : value)
                            : Call(p, operation, operation == Read ? 0 : value);
                        calling[p] = calling[p] is null ? operation : null;
                        return e;
                    })
                    .ToArray();
                outcomes.Agree(History.FirstIllegal(history, prefix => CanOrder(Calls(prefix), 0)), First(history));
            });
    }

    [Fact]
    public void Gives_up_without_a_verdict_when_there_are_too_many_orders()
    {
        var instance = new Declaration(ProtocolClass.Of<SwapRegister>(), new() { Processes = 16 });
        var monitor = instance.SequentialSpecification!.NewMonitor(instance);
        List<Finding> findings = [];
        monitor.Observe([.. Enumerable.Range(0, 16).Select(p => Call(p, Swap, p % 3)), Return(0, Swap, 0)], findings);
        var report = SampleVerdicts.Conclude(instance, "test", new(16), findings, null, 0);
        Assert.Equal(Verdict.Inconclusive, report.Verdict);
        Assert.Contains("limit", report.Reason);
    }

    private static Event Call(int process, int operation, int argument = 0) => History.Note(process, EventKind.Call, operation, argument);

    private static Event Return(int process, int operation, int result = 0) => History.Note(process, EventKind.Return, operation, result);

    private static int First(params Event[] history) => History.FirstFinding(Three, Property.Linearizability, history);

    private static List<(int Begin, int End, Event Call, long? Result)> Calls(Event[] history) =>
        [
            .. from begin in Enumerable.Range(0, history.Length)
            where history[begin].Kind == EventKind.Call
            let end = Array.FindIndex(history, begin + 1, e => e.Process == history[begin].Process)
            select (begin, end < 0 ? int.MaxValue : end, history[begin], end < 0 ? (long?)null : history[end].Value),
        ];

    private static bool CanOrder(List<(int Begin, int End, Event Call, long? Result)> left, long value) =>
        left.All(call => call.Result is null)
        || left.Any(first =>
            left.All(other => other.End > first.Begin)
            && (first.Result is null || first.Call.Id == Write || first.Result == value)
            && CanOrder(left.FindAll(other => other.Begin != first.Begin), first.Call.Id == Read ? value : first.Call.Value)
        );

    [Protocol("swap-register", Processes = 3, MaxProcesses = 16)]
    private sealed class SwapRegister : ObjectProtocol
    {
        public SwapRegister(Setup setup)
            : base(setup)
        {
            var (register, values) = (setup.Specify(0), Domain.Range(0, 2));
            register.Command("write", values, (_, _, value) => value);
            register.Function("read", values, (value, _) => (value, value));
            register.Function("swap", values, values, (old, _, value) => (value, old));
        }

        protected override Routine Run(int i) => default;
    }
}
