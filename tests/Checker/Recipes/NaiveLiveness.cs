namespace Doorway.Checker.Tests;

/// <summary>
/// Judges a <see cref="Recipe"/> from the definitions, with none of the product's code: it lists all states, takes their components, and
/// for strong fairness tries every set of processes that might never be able to pass.
/// </summary>
internal sealed class NaiveLiveness
{
    private const int Idle = -1;
    private const int Inside = -2;
    private const int Halted = -3;

    /// <summary>Still inside, after the write to the hidden word.</summary>
    private const int Leaving = -4;
    private const int HiddenWord = 2;

    private readonly Recipe recipe;
    private readonly int[] all;
    private readonly Dictionary<Point, List<Move>> graph = [];

    public NaiveLiveness(Recipe recipe)
    {
        this.recipe = recipe;
        all = [.. Enumerable.Range(0, recipe.Processes)];
        for (var left = new Stack<Point>([Settled(new(0, Idle, Idle, Idle, false))]); left.TryPop(out var point); )
            if (!graph.ContainsKey(point))
                foreach (var move in graph[point] = [.. all.SelectMany(p => Moves(point, p).Concat(Flushes(point, p)))])
                    left.Push(move.To);
    }

    public bool IsViolated(string property) =>
        property switch
        {
            Recipe.LeadsTo => HasFairEnd(point => point.Owes, _ => true),
            Recipe.AlwaysEventually => HasFairEnd(point => !Holds(recipe.To, point), _ => true),
            Recipe.EventuallyAlways => HasFairEnd(_ => true, _ => true, point => !Holds(recipe.From, point)),
            Property.LockoutFreedom => all.Any(p => HasFairEnd(point => point[p] >= 0, _ => true)),
            Property.DeadlockFreedom => all.Any(p => HasFairEnd(point => point[p] >= 0, move => !move.Completes)),
            Property.Exclusion => graph.Keys.Any(point => all.Count(p => point[p] is Inside or Leaving) > 1),
            Property.Handoff => graph.Any(each =>
                each.Value.Exists(move =>
                    move.Completes && each.Key.Pending.Any(write => write.Process != move.Process && write.Register == HiddenWord)
                )
            ),
            Property.WaitFreedom => Spins((p, move) => !move.Completes || move.Process != p),
            Property.LockFreedom => Spins((_, move) => !move.Completes),
            _ => Spins((p, move) => !move.Completes && (move.Process == p || move.Queue is not null)),
        };

    private static bool Holds(Test test, Point point) => test.Of(point.Bit, p => point[p] == Idle);

    private Point Settled(Point point) => point with { Owes = (point.Owes || Holds(recipe.From, point)) && !Holds(recipe.To, point) };

    private bool MustMove(Point point, int p) => point[p] != Halted && !(recipe.IsLock && point[p] == Idle);

    private bool IsAble(Point point, int p) =>
        point[p] >= 0
        && recipe.Lines[p][point[p]] is { Deed: Deed.Until or Deed.UpdateWhen or Deed.Block } line
        && (line.Fairness == Fairness.Strong || recipe.Fairness == Fairness.Strong)
        && graph[point].Exists(move => move.Process == p && !move.Waits);

    private (int, int) QueueOf(Pending write) => (write.Process, recipe.Memory == MemoryModel.Tso ? 0 : write.Register);

    private IEnumerable<Move> Flushes(Point point, int p) =>
        from write in point.Pending.Where(write => write.Process == p).DistinctBy(QueueOf)
        let rest = point.Holding(point.Pending.Where((_, k) => k != point.Pending.IndexOf(write)))
        select new Move(-1, Settled(write.Register == HiddenWord ? rest : rest.Writing(write.Register, write.Value)))
        {
            Queue = QueueOf(write),
        };

    /// <summary>Empty if the write must wait for room.</summary>
    private Point[] Store(Point point, Pending write) =>
        recipe.Memory == MemoryModel.Sc ? [point.Writing(write.Register, write.Value)]
        : point.Pending.Count(other => other.Process == write.Process) == recipe.Buffer ? []
        : [point.Holding(point.Pending.Append(write).OrderBy(QueueOf))];

    private IEnumerable<Move> Moves(Point point, int p)
    {
        if (point[p] == Halted)
            return [];
        if (point[p] == Inside && recipe.Memory != MemoryModel.Sc)
            return Store(point, new(p, HiddenWord, 0)).Select(after => new Move(p, Settled(after.With(p, Leaving))));
        if (point[p] is Inside or Leaving)
            return Store(point, new(p, recipe.Exits[p].Register, recipe.Exits[p].B))
                .Select(after => new Move(p, Settled(after.With(p, Idle))));
        var at = Math.Max(0, point[p]);
        var (deed, register, a, b, _) = recipe.Lines[p][at];
        var own = point.Pending.FindAll(write => write.Process == p);
        if (deed == Deed.Write ? Store(point, new(p, register, b)) is [] : deed is not (Deed.Until or Deed.RetryIf) && own.Count > 0)
            return [];
        var isA = (own.FindLast(write => write.Register == register)?.Value ?? point.Bit(register)) == a;
        Point[] passing = deed switch
        {
            Deed.Write => Store(point, new(p, register, b)),
            Deed.Fence => [point],
            Deed.Until => isA ? [point] : [],
            Deed.RetryIf => isA ? [] : [point],
            Deed.Block => [.. Enumerable.Range(0, 2).Where(k => point.Bit(k) == a).Select(k => point.Writing(1 - k, b))],
            _ => isA ? [point.Writing(register, b)] : [],
        };
        var retries = deed is Deed.RetryIf or Deed.CompareAndSwap;
        var completes = at + 1 == recipe.Lines[p].Length;
        var next =
            !completes ? at + 1
            : recipe.IsLock ? Inside
            : recipe.Stops[p] ? Halted
            : Idle;

        // A process that stops is idle within its last step, after the return. A LeadsTo counts that place as reached.
        passing = next == Halted ? [.. passing.Select(after => Settled(after.With(p, Idle)))] : passing;
        return passing.Length == 0
            ? [new(p, Settled(point.With(p, retries ? 0 : at)), Waits: !retries)]
            : passing.Select(after => new Move(p, Settled(after.With(p, next)), completes));
    }

    private bool Spins(Func<int, Move, bool> allows) =>
        all.Any(p => Components(point => point[p] >= 0, move => allows(p, move)).Any(each => each.Moves.Exists(move => move.Process == p)));

    private bool HasFairEnd(Func<Point, bool> throughout, Func<Move, bool> allows, Func<Point, bool>? somewhere = null) =>
        Enumerable
            .Range(0, 1 << all.Length)
            .Select(set => Array.FindAll(all, p => (set >> p & 1) == 1))
            .Any(neverAble =>
                Components(point => throughout(point) && !neverAble.Any(p => IsAble(point, p)), allows)
                    .Any(each =>
                        each.Points.Any(somewhere ?? (_ => true))
                        && all.All(p =>
                            each.Moves.Exists(move => move.Process == p && (!move.Waits || neverAble.Contains(p)))
                            || each.Points.Any(point => !MustMove(point, p) || !graph[point].Exists(move => move.Process == p))
                        )
                    )
            );

    /// <summary>Only those in which each queue is flushed, or is empty somewhere. By Kosaraju's algorithm.</summary>
    private IEnumerable<(List<Point> Points, List<Move> Moves)> Components(Func<Point, bool> keeps, Func<Move, bool> allows)
    {
        var onward = graph
            .Keys.Where(keeps)
            .ToDictionary(point => point, point => graph[point].FindAll(move => allows(move) && keeps(move.To)));
        var back = onward.SelectMany(each => each.Value, (each, move) => (each.Key, move.To)).ToLookup(each => each.To, each => each.Key);
        HashSet<Point> seen = [],
            placed = [];
        foreach (var root in onward.Keys.SelectMany(point => Finished(point, from => onward[from].Select(move => move.To), seen)).Reverse())
        {
            var points = Finished(root, to => back[to], placed).ToHashSet();
            var moves = points.SelectMany(point => onward[point]).Where(move => points.Contains(move.To)).ToList();
            if (
                points.Count > 0
                && root.Pending.Select(QueueOf)
                    .All(queue =>
                        moves.Exists(move => move.Queue == queue) || points.Any(point => !point.Pending.Select(QueueOf).Contains(queue))
                    )
            )
                yield return ([.. points], moves);
        }
    }

    /// <summary>The points that a depth-first search newly reaches, in the order in which it finishes with them.</summary>
    private static List<Point> Finished(Point root, Func<Point, IEnumerable<Point>> next, HashSet<Point> seen)
    {
        List<Point> finished = [];
        for (var left = new Stack<(Point Point, bool IsDone)>([(root, false)]); left.TryPop(out var top); )
        {
            if (top.IsDone)
                finished.Add(top.Point);
            else if (seen.Add(top.Point))
                foreach (var each in next(top.Point).Select(point => (point, false)).Prepend((top.Point, true)))
                    left.Push(each);
        }

        return finished;
    }

    private sealed record Pending(int Process, int Register, int Value);

    /// <summary>A process is at a line of its operation, or at one of the negative places.</summary>
    private sealed record Point(int Bits, int First, int Second, int Third, bool Owes)
    {
        /// <summary>The buffered writes, a letter each, so that equal points are equal.</summary>
        private string Letters { get; init; } = "";

        public List<Pending> Pending => [.. Letters.Select(letter => new Pending(letter / 8, letter / 2 % 4, letter % 2))];

        public Point Holding(IEnumerable<Pending> writes) =>
            this with
            {
                Letters = string.Concat(writes.Select(write => (char)(write.Process * 8 + write.Register * 2 + write.Value))),
            };

        public int this[int p] =>
            p == 0 ? First
            : p == 1 ? Second
            : Third;

        public int Bit(int register) => Bits >> register & 1;

        public Point Writing(int register, int value) => this with { Bits = Bits & ~(1 << register) | value << register };

        public Point With(int p, int at) =>
            p == 0 ? this with { First = at }
            : p == 1 ? this with { Second = at }
            : this with { Third = at };
    }

    private sealed record Move(int Process, Point To, bool Completes = false, bool Waits = false)
    {
        /// <summary>Set for a flush, which is no step of any process.</summary>
        public (int, int)? Queue { get; init; }
    }
}
