namespace Doorway.Grains.Tests;

[Quick]
public class RandomFaultTests
{
    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void It_draws_every_kind_replaces_what_it_fells_and_leaves_two_processes(bool restart)
    {
        List<SiloInfo> silos = [.. Enumerable.Range(0, 3).Select(id => new SiloInfo(id + 1, $"silo-{id}"))];
        var instance = new Declaration(BuiltIn.Named("bakery"), new() { Processes = 6 });
        var havoc = new RandomFaults(
            RunPlan.Of(instance, new() { Restart = restart }, [.. silos]),
            instance,
            new Willing(),
            TimeSpan.MaxValue
        );
        var (homes, kinds) = (Enumerable.Range(0, 6).Select(p => (SiloInfo?)silos[p % 3]).ToArray(), new HashSet<InjectionKind>());
        for (var second = 0; second < 2000; second++)
        {
            foreach (var (injection, silo, process) in havoc.Advance(TimeSpan.FromSeconds(second), [new([.. silos], [.. homes])]))
            {
                kinds.Add(injection.Kind);
                if (injection.Kind == InjectionKind.AddSilo)
                    silos.Add(new(10 + second, "another"));
                else if (injection.NeedsOwnProcesses)
                    silos.Remove(silo!);
                homes =
                [
                    .. homes.Select(
                        (home, p) =>
                            p != process && silos.Contains(home!) ? home
                            : restart ? silos[0]
                            : null
                    ),
                ];
            }

            Assert.InRange(silos.Count, 3, 4);
            Assert.InRange(homes.Count(home => home is not null), 2, 6);
        }

        Assert.InRange(kinds.Count, restart ? 7 : 5, 7);
    }

    private sealed class Willing : IClusterControl
    {
        public string? Trouble => null;

        public string? BarTo(InjectionKind kind) => null;

        public Task<Infliction> Inflict(Injection injection, SiloInfo? silo) => throw new NotSupportedException("havoc only draws faults");
    }
}
