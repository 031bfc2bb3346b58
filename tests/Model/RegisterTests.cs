using CsCheck;

namespace Doorway.Model.Tests;

[Quick]
public class RegisterTests
{
    private const int Size = 4;

    [Theory]
    [InlineData(RegisterKind.Regular, new long[] { 0, 2 })]
    [InlineData(RegisterKind.Safe, new long[] { 0, 1, 2, 3 })]
    public void A_read_during_a_write(RegisterKind kind, long[] possible)
    {
        var cell = new RegisterState(new(kind, Size, SeveralWriters: false), 0);
        cell.Apply(Access(EventKind.BeginWrite, 0, 2));
        Assert.Equal(possible, Possible(cell, Access(EventKind.Read, 1)));
        cell.Apply(Access(EventKind.EndWrite, 0, 2) with { Value = 2 });
        Assert.Equal([2], Possible(cell, Access(EventKind.Read, 1)));
    }

    [Fact]
    public void A_safe_register_flickers_even_if_the_write_changes_nothing()
    {
        var cell = new RegisterState(new(RegisterKind.Safe, 2, SeveralWriters: false), 1);
        cell.Apply(Access(EventKind.BeginWrite, 0, 1));
        Assert.Equal([0, 1], Possible(cell, Access(EventKind.Read, 1)));
    }

    [Theory]
    [InlineData(RegisterKind.Atomic)]
    [InlineData(RegisterKind.Regular)]
    [InlineData(RegisterKind.Safe)]
    public void The_contract_agrees_with_a_definition_over_the_whole_history(RegisterKind kind) =>
        Gen.Select(Gen.Int[0, 2], Gen.Int[0, Size - 1], Gen.Int[0, Size - 1])
            .Array[1, 20]
            .ForAll(500, moves =>
            {
                EventKind[] phases = kind switch
                {
                    RegisterKind.Atomic => [EventKind.Write],
                    RegisterKind.Regular => [EventKind.BeginWrite, EventKind.Store, EventKind.EndWrite],
                    _ => [EventKind.BeginWrite, EventKind.EndWrite],
                };
                var (cell, history) = (new RegisterState(new(kind, Size, SeveralWriters: true), 0), new List<Event>());
                foreach (var (p, value, pick) in moves)
                {
                    var phase = history.Count(e => e.Process == p) % phases.Length;
                    var access = Access(phases[phase], p, phase == 0 ? value : history.FindLast(e => e.Process == p).Written);
                    var results = Possible(cell, access);
                    if (access.Kind == EventKind.EndWrite && kind == RegisterKind.Safe)
                        Assert.Equal(MayLeave(history, access), results);
                    history.Add(access with { Value = results[pick % results.Length] });
                    cell.Apply(history[^1]);
                    Assert.Equal(MayRead(kind, history), Possible(cell, Access(EventKind.Read, 3)));
                }
            });

    [Fact]
    public void Flicker_in_a_large_domain_hurts_but_stays_near_the_values_written()
    {
        var (cell, rng) = (new RegisterState(new(RegisterKind.Safe, Domain.Naturals.Size, SeveralWriters: false), 0b1100), new Rng(1));
        cell.Apply(Access(EventKind.BeginWrite, 0, 0b10011));
        var seen = Enumerable.Range(0, 2000).Select(_ => cell.Draw(Access(EventKind.Read, 1), rng)).ToHashSet();
        Assert.Superset(new HashSet<long> { 0, 11, 12, 13, 18, 19, 20, 0b1111 }, seen);
        Assert.Equal(20, seen.Max());
    }

    [Fact]
    public void The_judge_blames_an_impossible_read_on_the_platform()
    {
        var instance = new Declaration(ProtocolClass.Of<Peterson>(), new());
        var judge = new Execution(instance, Start.Draw(instance, new(0))).Judge;
        judge.Observe([Access(EventKind.Write, 0, 1)]);
        judge.Observe([Access(EventKind.Read, 1) with { Value = 0 }]);
        Assert.Equal("the atomic register flag[0] gave process 1 false, though it held true", judge.Breach);
        Assert.Empty(judge.Findings);
    }

    [Fact]
    public void Composite_domains_give_each_value_one_code()
    {
        var domain = Domain.Optional(Domain.Pair(Domain.Range(-1, 1), Domain.Enum<DayOfWeek>()));
        Assert.Equal(22, domain.Size);
        Assert.All(Enumerable.Range(0, 22), code => Assert.Equal(code, domain.Encode(domain.Decode(code))));
        Assert.True(domain.Encode((2, DayOfWeek.Monday)) < 0);
        Assert.True(domain.Encode((-2, DayOfWeek.Monday)) < 0);
        Assert.Equal("(1, Monday)", domain.Format(domain.Encode((1, DayOfWeek.Monday))));
    }

    [Fact]
    public void An_endless_mailbox_keeps_only_a_few_rounds()
    {
        var (instance, rng) = (new Declaration(BuiltIn.Named("mailbox"), new()), new Rng(1));
        var execution = new Execution(instance, Start.Draw(instance, rng));
        for (var step = 0; step < 50_000; step++)
        {
            execution.Step(rng.Below(2), rng);
            Assert.InRange(execution.Judge.Memory.SeriesSize, 0, 50);
        }

        Assert.True(execution.Judge.Tally.OperationsByProcess[1] > 1000);
    }

    private static Event Access(EventKind kind, int process, long written = 0) =>
        new()
        {
            Kind = kind,
            Process = (byte)process,
            Written = written,
        };

    private static long[] Possible(RegisterState cell, Event access) =>
        [.. Enumerable.Range(-1, Size + 2).Select(value => (long)value).Where(value => cell.Allows(access, value))];

    private static List<Event> Open(IEnumerable<Event> history) =>
        [.. history.GroupBy(e => e.Process).Select(own => own.Last()).Where(e => e.Kind is EventKind.BeginWrite or EventKind.Store)];

    private static long[] MayLeave(List<Event> history, Event end)
    {
        var begin = history.FindLastIndex(e => e.Process == end.Process);
        var overlapped = Enumerable.Range(begin + 1, history.Count - begin).Any(length => Open(history.Take(length)).Count > 1);
        return overlapped && Open(history).Count == 1 ? [0, 1, 2, 3] : [end.Written];
    }

    private static long[] MayRead(RegisterKind kind, List<Event> history) =>
        kind switch
        {
            RegisterKind.Safe => Open(history).Count > 0 ? [0, 1, 2, 3] : [history[^1].Value],
            _ =>
            [
                .. Open(history)
                    .Append(history.FindLast(e => e.Kind is EventKind.Write or EventKind.Store))
                    .Select(e => e.Written)
                    .Distinct()
                    .Order(),
            ],
        };
}
