using System.Collections.Immutable;

namespace Doorway.Checker;

/// <summary>
/// An automaton that accepts just the executions of which a temporal formula is true. A node is a set of formulas that must be true from
/// now on, and the first is the formula itself. Its branches come from unfolding those by one step: "always p" is p now and "always p"
/// next, and "eventually p" is p now or else "eventually p" next. A branch that takes the second way leaves that eventuality unfulfilled.
/// A run is accepted unless from some time on it always leaves the same one unfulfilled, so this is a generalized Büchi automaton with its
/// acceptance on transitions. The construction follows Gerth, Peled, Vardi and Wolper ("Simple on-the-fly automatic verification of
/// linear temporal logic").
/// </summary>
internal sealed class Tableau
{
    private const int MostBranches = 100_000;

    private readonly Dictionary<Temporal, int> numbers = [];
    private readonly List<Temporal> eventualities = [];
    private readonly List<ImmutableHashSet<Temporal>> nodes = [];
    private readonly Numbering names = new();
    private int count;

    public Tableau(Temporal formula)
    {
        NodeOf([formula]);
        while (Branches.Count < nodes.Count)
        {
            Branches.Add([]);
            Unfold(ImmutableStack.CreateRange(nodes[Branches.Count - 1].OrderBy(NumberOf)), [], [], default);
        }
    }

    /// <summary>By node, the ways to go on.</summary>
    public List<List<Branch>> Branches { get; } = [];

    /// <summary>Eventualities are numbered below this.</summary>
    public int EventualityCount => eventualities.Count;

    private static LimitException TooLarge() => new("a temporal formula is too intricate to be checked; split it into several properties");

    private int NumberOf(Temporal formula) => numbers.NumberOf(formula);

    private int NodeOf(ImmutableHashSet<Temporal> due)
    {
        var node = names.Of([.. due.Select(each => (long)NumberOf(each)).Order()]);
        if (node == nodes.Count)
            nodes.Add(due);
        return node;
    }

    private int EventualityOf(Temporal eventuality)
    {
        if (!eventualities.Contains(eventuality))
            eventualities.Add(eventuality);
        return eventualities.Count <= Eventualities.Capacity ? eventualities.IndexOf(eventuality) : throw TooLarge();
    }

    private void Unfold(
        ImmutableStack<Temporal> left,
        ImmutableHashSet<Temporal> done,
        ImmutableHashSet<Temporal> later,
        Eventualities unfulfilled
    )
    {
        count++;
        if (count > MostBranches)
            throw TooLarge();
        while (!left.IsEmpty)
        {
            left = left.Pop(out var formula);
            if (done.Contains(formula))
                continue;
            done = done.Add(formula);
            if (formula.Kind == TemporalKind.Any)
            {
                foreach (var part in formula.Parts)
                    Unfold(left.Push(part), done, later, unfulfilled);
                return;
            }

            if (formula.Kind == TemporalKind.Eventually)
                Unfold(left, done, later.Add(formula), unfulfilled.With(EventualityOf(formula)));
            later = formula.Kind == TemporalKind.Always ? later.Add(formula) : later;
            left = formula.Parts.Aggregate(left, (stack, part) => stack.Push(part));
        }

        // States are cheaper to test than steps.
        var atoms = done.Where(each => each.Kind == TemporalKind.Atom).OrderBy(atom => (atom.Test is StepTest, NumberOf(atom)));
        Branches[^1].Add(new([.. atoms], NodeOf(later), unfulfilled));
    }

    /// <summary>A way to the node <paramref name="Next"/>, which can be taken where its atoms are true.</summary>
    public sealed record Branch(Temporal[] Atoms, int Next, Eventualities Unfulfilled);
}
