namespace Doorway.Checker.Tests;

/// <summary>The semantics and the searches once more, as plainly as possible, with nothing from the model, and no cut-off.</summary>
internal sealed class ReferenceSearch
{
    private readonly Script[] scripts;
    private readonly RegisterKind kind;
    private readonly Dictionary<World, int> depth = [];
    private readonly Dictionary<World, List<(int Process, World To)>> edges = [];

    public ReferenceSearch(Script[] scripts, RegisterKind kind)
    {
        (this.scripts, this.kind) = (scripts, kind);
        var frontier = new Queue<World>([new(default, default, 0, false), new(default, default, 0b100, false)]);
        foreach (var world in frontier)
            depth[world] = 0;
        while (frontier.TryDequeue(out var world))
        {
            edges[world] = [.. from p in new[] { 0, 1 } from next in Steps(world, p) select (p, next)];
            foreach (var (_, next) in edges[world])
                if (depth.TryAdd(next, depth[world] + 1))
                    frontier.Enqueue(next);
        }
    }

    private enum Place
    {
        Noncritical,
        Trying,
        Critical,
        Exit,
    }

    public int? StepsToBreakExclusion =>
        depth.Where(pair => pair.Key is { P0.Place: Place.Critical, P1.Place: Place.Critical }).Min(pair => (int?)pair.Value);

    /// <summary>Those on exclusion, deadlock freedom and lockout freedom.</summary>
    public Verdict[] Verdicts =>
        Array.ConvertAll([StepsToBreakExclusion is not null, CanStarve(mayEnter: false), CanStarve(mayEnter: true)], broken => broken
                ? Verdict.Violated
            : Enumerable.Range(0, 2).All(p => depth.Keys.Any(world => world[p].Place == Place.Critical)) ? Verdict.Holds
            : Verdict.Inconclusive);

    /// <summary>
    /// Whether some process can be trying for ever in a fair execution, in which the other enters only if it
    /// <paramref name="mayEnter"/>.
    /// </summary>
    private bool CanStarve(bool mayEnter) =>
        Enumerable
            .Range(0, 2)
            .Any(p =>
            {
                var part = depth
                    .Keys.Where(world => world[p].Place == Place.Trying && (mayEnter || world[1 - p].Place != Place.Critical))
                    .ToHashSet();
                var reach = part.ToDictionary(world => world, world => Reachable(world, part));
                bool OnACycle(World world, int q) =>
                    reach[world]
                        .Any(from =>
                            edges[from].Any(edge => edge.Process == q && part.Contains(edge.To) && reach[edge.To].Contains(world))
                        );
                return part.Any(world => OnACycle(world, p) && (world[1 - p].Place == Place.Noncritical || OnACycle(world, 1 - p)));
            });

    private HashSet<World> Reachable(World start, HashSet<World> part)
    {
        HashSet<World> seen = [start];
        for (var left = new Stack<World>(seen); left.TryPop(out var world); )
            foreach (var (_, next) in edges[world])
                if (part.Contains(next) && seen.Add(next))
                    left.Push(next);
        return seen;
    }

    private IEnumerable<World> Steps(World world, int p)
    {
        var (me, other) = (world[p], world[1 - p]);
        var (now, theirs) = (scripts[p].Code[me.Pc], scripts[1 - p].Code[other.Pc]);
        var (stored, overlapped) = ((world.Bits >> now.Register & 1) == 1, other.Phase > 0 && theirs.Register == now.Register);
        me = me with { Place = me.Pc < scripts[p].ExitAt ? Place.Trying : Place.Exit };
        World Goto(World changed, int pc) =>
            changed.With(p, pc == scripts[p].Code.Length ? default : new(pc == scripts[p].ExitAt ? Place.Critical : me.Place, pc, 0));
        World Store(bool value) => world with { Bits = world.Bits & ~(1 << now.Register) | (value ? 1 : 0) << now.Register };
        if (now.Verb != Verb.Write)
        {
            bool[] values =
                !overlapped ? [stored]
                : kind == RegisterKind.Safe ? [false, true]
                : [stored, theirs.Value];
            return values.Select(value =>
                Goto(
                    world,
                    now.Verb == Verb.Await ? me.Pc + (value == now.Value ? 1 : 0)
                        : value == now.Value ? now.Target
                        : me.Pc + 1
                )
            );
        }

        if (kind == RegisterKind.Atomic)
            return [Goto(Store(now.Value), me.Pc + 1)];
        if (me.Phase == 0)
            return [(world with { Clobbered = world.Clobbered || overlapped && kind == RegisterKind.Safe }).With(p, me with { Phase = 1 })];
        if (kind == RegisterKind.Regular && now.Register == 2)
            return [me.Phase == 1 ? Store(now.Value).With(p, me with { Phase = 2 }) : Goto(world, me.Pc + 1)];
        if (now.Register == 2 && world.Clobbered && !overlapped)
            return new[] { false, true }.Select(value => Goto(Store(value) with { Clobbered = false }, me.Pc + 1));
        return [Goto(Store(now.Value), me.Pc + 1)];
    }

    private readonly record struct Local(Place Place, int Pc, int Phase);

    private readonly record struct World(Local P0, Local P1, int Bits, bool Clobbered)
    {
        public Local this[int p] => p == 0 ? P0 : P1;

        public World With(int p, Local local) => p == 0 ? this with { P0 = local } : this with { P1 = local };
    }
}
