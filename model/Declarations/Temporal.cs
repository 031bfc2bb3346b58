namespace Doorway.Model;

internal enum TemporalKind
{
    /// <summary>A test of the present state, or of the step from it.</summary>
    Atom,
    All,
    Any,
    Always,
    Eventually,
}

/// <summary>A formula about endless executions, with negation only at its atoms. One that ends repeats its last state for ever.</summary>
internal sealed class Temporal(TemporalKind kind, params Temporal[] parts)
{
    public TemporalKind Kind => kind;

    public Temporal[] Parts => parts;

    /// <summary>The test of an atom, which is a <see cref="StateTest"/> or a <see cref="StepTest"/>.</summary>
    public Delegate? Test { get; private init; }

    public bool IsNegated { get; private init; }

    /// <summary>Whether an execution that breaks it does so at some step, as it promises nothing for later.</summary>
    public bool IsSafety => kind != TemporalKind.Eventually && Array.TrueForAll(parts, part => part.IsSafety);

    public static Temporal Of(StateTest test) => new(TemporalKind.Atom) { Test = test };

    public static Temporal Of(StepTest test) => new(TemporalKind.Atom) { Test = test };

    public Temporal Again() => new(TemporalKind.Always, new Temporal(TemporalKind.Eventually, this));

    public Temporal Not() =>
        new(
            kind switch
            {
                TemporalKind.All => TemporalKind.Any,
                TemporalKind.Any => TemporalKind.All,
                TemporalKind.Always => TemporalKind.Eventually,
                TemporalKind.Eventually => TemporalKind.Always,
                _ => kind,
            },
            Array.ConvertAll(parts, part => part.Not())
        )
        {
            Test = Test,
            IsNegated = kind == TemporalKind.Atom && !IsNegated,
        };

    /// <summary>What is left of the formula if every eventuality in it is taken for true, or null if nothing is.</summary>
    public Temporal? SafetyPart()
    {
        if (kind is TemporalKind.Atom or TemporalKind.Eventually)
            return kind == TemporalKind.Atom ? this : null;
        Temporal[] left = [.. parts.Select(part => part.SafetyPart()).OfType<Temporal>()];
        return (kind == TemporalKind.All ? left.Length == 0 : left.Length < parts.Length) ? null : new(kind, left);
    }

    /// <summary>Whether an atom is true of the step between two states.</summary>
    public bool IsTrue(object[] now, object[] next) =>
        IsNegated != (Test is StateTest test ? test(cell => now[cell]) : ((StepTest)Test!)(cell => now[cell], cell => next[cell]));

    /// <summary>
    /// Whether the formula is true of the execution that goes through some states, and then repeats those from <paramref name="loop"/> on.
    /// The last state must be like that one.
    /// </summary>
    public bool IsTrue(IReadOnlyList<object[]> states, int loop) => Truths(states, loop)[0];

    private bool[] Truths(IReadOnlyList<object[]> states, int loop)
    {
        var inner = Array.ConvertAll(parts, part => part.Truths(states, loop));
        var truths = new bool[states.Count];
        for (var k = states.Count - 1; k >= 0; k--)
        {
            var isLast = k == states.Count - 1;
            truths[k] = kind switch
            {
                TemporalKind.Atom => IsTrue(states[k], states[isLast ? k : k + 1]),
                TemporalKind.All => inner.All(part => part[k]),
                TemporalKind.Any => inner.Any(part => part[k]),
                TemporalKind.Always => isLast ? !inner[0].AsSpan(loop).Contains(false) : inner[0][k] && truths[k + 1],
                _ => isLast ? inner[0].AsSpan(loop).Contains(true) : inner[0][k] || truths[k + 1],
            };
        }

        return truths;
    }
}

/// <summary>Weak or strong fairness of an action.</summary>
internal sealed record FairnessCondition(StateTest IsEnabled, StepTest IsTaken, bool IsStrong)
{
    public Temporal Formula =>
        new(
            TemporalKind.Any,
            IsStrong ? Temporal.Of(IsEnabled).Again().Not() : Temporal.Of(IsEnabled).Not().Again(),
            Temporal.Of(IsTaken).Again()
        );
}
