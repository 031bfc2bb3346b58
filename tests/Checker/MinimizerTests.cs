namespace Doorway.Checker.Tests;

[Quick]
public class MinimizerTests
{
    [Theory]
    [InlineData(1, 1)]
    [InlineData(2, 2)]
    [InlineData(3, 3)]
    [InlineData(6, 6)]
    public void States_are_kept_apart_just_if_some_later_step_differs(int period, int classes)
    {
        var declaration = new Declaration(ProtocolClass.Of<Blinker>(), With("period", period), exhaustive: true);
        var table = new ProcessTable(declaration, 0, declaration.Definition.WatchPurity(), new(new(), default));
        Assert.True(table.Close(() => true));
        Assert.InRange(table.Nodes.Count, Blinker.Turns, int.MaxValue);

        var kept = Minimizer.Minimize(table.Nodes, observed: null);
        Assert.Equal(Enumerable.Range(0, classes), kept.Select(node => node.Id));
        Assert.All(table.Nodes, node =>
            Assert.Same(Assert.Single(node.Edges.Values).Target!.Merged, Assert.Single(node.Merged!.Edges.Values).Target)
        );
    }

    /// <summary>Counts round six turns, and writes true once in each period.</summary>
    [Protocol("blinker", Processes = 1)]
    private sealed class Blinker : ObjectProtocol
    {
        public const int Turns = 6;

        private readonly int period;
        private readonly Register<bool> light;

        public Blinker(Setup setup)
            : base(setup)
        {
            period = setup.Parameter("period", 1, 1, Turns, "");
            light = setup.Register("light", Domain.Bool, false, RegisterKind.Atomic);
            setup.Invariant("any", _ => true);
        }

        protected override async Routine Run(int i)
        {
            for (var turn = 0; ; turn = (turn + 1) % Turns)
                await light.Write(turn % period == 0);
        }
    }
}
