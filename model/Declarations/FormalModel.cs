namespace Doorway.Model;

/// <summary>Gives the value of a cell in some state. Values never change, and compare by content.</summary>
internal delegate object CellReader(int cell);

/// <summary>A test of one state. It asks for the same cells, in the same order, whenever the answers are the same.</summary>
/// <exception cref="ProtocolException">It has no value there.</exception>
internal delegate bool StateTest(CellReader now);

/// <summary>
/// A test of one step. <paramref name="changed"/> gives a cell's value after the step, or null if that is the same as before.
/// </summary>
internal delegate bool StepTest(CellReader now, Func<int, object?> changed);

internal readonly record struct CellWrite(int Cell, object Value);

/// <summary>What one process can do in a state, as the writes of each step. With a <paramref name="Failure"/> it can do nothing else.</summary>
internal sealed record ProcessSteps(CellWrite[][] Outcomes, Finding? Failure = null);

/// <summary>A conjunct of a property, and where it is written.</summary>
internal sealed record Conjunct<T>(Site Site, T Test);

/// <summary>A claim that some reachable state passes a test. If it <paramref name="IsOfStep"/>, the test is whether a certain step can follow.</summary>
internal sealed record Possibility(StateTest Test, bool IsOfStep);

/// <summary>A property that is a formula, cut into the parts that are judged in different ways.</summary>
internal sealed record FormalProperty(string Name)
{
    public List<Conjunct<StateTest>> Initially { get; } = [];

    public List<Conjunct<StateTest>> Always { get; } = [];

    /// <summary>The tests that every step must pass. Each is true of a step that changes nothing.</summary>
    public List<Conjunct<StepTest>> Steps { get; } = [];

    public List<Conjunct<Temporal>> Liveness { get; private init; } = [];

    /// <summary>Temporal formulas that only a step can break, where they are to be followed step by step and not on loops.</summary>
    public List<Conjunct<Temporal>> Lasting { get; init; } = [];

    /// <summary>Set if the property claims that something is possible. It then has no other parts.</summary>
    public Possibility? Possible { get; init; }

    public bool HasSafety => Initially.Count + Always.Count + Steps.Count + Lasting.Count > 0;

    /// <summary>All of it that some step can break. If that is less than the whole, it has a name of its own, and so a verdict.</summary>
    public FormalProperty WithoutLiveness() =>
        WithLasting() with
        {
            Name = Liveness.TrueForAll(part => part.Test.IsSafety) ? Name : $"{Name}-safety",
            Liveness = [],
        };

    /// <summary>The same property, with what some step can break of its temporal formulas also followed step by step.</summary>
    public FormalProperty WithLasting() =>
        this with
        {
            Lasting =
            [
                .. from part in Liveness let safety = part.Test.SafetyPart() where safety is not null select part with { Test = safety },
            ],
        };
}

/// <summary>
/// A protocol that is also a relation between states, as one in TLA+ is. A state has a value in each cell: a variable, or a part of one
/// such as <c>flag[1]</c>, that is read and written as a whole. To the engines a cell is a register or, if only one process uses it, a
/// ghost that mirrors a variable of that process.
/// </summary>
internal abstract class FormalModel
{
    /// <summary>TLC's check: in every state some step is possible.</summary>
    public const string NoDeadlock = "no-deadlock";

    /// <summary>What is judged where a configuration asks for nothing: all that is evaluated has a value, and the assumptions are true.</summary>
    public const string NoError = "no-error";

    public const string NoStartWithin = "no initial state is within the constraint";

    /// <summary>Whether it was translated from an algorithm.</summary>
    public abstract bool IsAlgorithm { get; }

    /// <summary>By process, what the specification calls it.</summary>
    public abstract IReadOnlyList<string> ProcessNames { get; }

    /// <summary>The processes of a lock that never ask to enter.</summary>
    public abstract ProcessSet Servers { get; }

    /// <summary>The name of each cell.</summary>
    public abstract IReadOnlyList<string> Names { get; }

    /// <summary>Where each cell is kept.</summary>
    public abstract IReadOnlyList<CellHome> Homes { get; }

    /// <summary>Whether each step of a process is one of the relation. If not, its liveness cannot be judged.</summary>
    public abstract bool IsExact { get; }

    /// <summary>The properties that can be judged.</summary>
    public abstract IReadOnlyList<FormalProperty> Properties { get; }

    /// <summary>The names of the properties whose liveness cannot be judged, as the steps are not those of the relation.</summary>
    public abstract IReadOnlyList<string> Unjudged { get; }

    /// <summary>A state in which one of these is false is judged, and nothing after it.</summary>
    public abstract IReadOnlyList<StateTest> Constraints { get; }

    /// <summary>The cells that a constraint of either kind may read.</summary>
    public abstract IEnumerable<int> ConstrainedCells { get; }

    /// <summary>A step of which one of these is false is judged, and nothing after it.</summary>
    public abstract IReadOnlyList<StepTest> StepConstraints { get; }

    /// <summary>TLC's VIEW, if there is one. A search may take states with equal values of it for one.</summary>
    public abstract Func<CellReader, object>? View { get; }

    /// <summary>What the specification demands of endless executions, besides <see cref="Assumed"/>.</summary>
    public abstract IReadOnlyList<FairnessCondition> Fairness { get; }

    public abstract IReadOnlyList<Temporal> Assumed { get; }

    /// <summary>How many initial states there are.</summary>
    public abstract int Starts { get; }

    /// <summary>Whether some initial state satisfies the constraints. If none does, no execution shows anything.</summary>
    public abstract bool HasStartWithin { get; }

    /// <summary>Whether some initial state fails the constraints, so that what follows it goes unjudged.</summary>
    public abstract bool HasStartOutside { get; }

    /// <summary>What a reader of any report should know.</summary>
    public abstract IEnumerable<string> Notes { get; }

    public abstract object[] StartAt(int number);

    /// <summary>The steps of a process, in parts that each read fewer cells than the whole. Its outcomes are theirs, in order.</summary>
    public abstract IReadOnlyList<Func<CellReader, ProcessSteps>> StepsOf(int process, bool judgesAssertions);

    /// <summary>Evaluates in a state what no process does for itself, as it makes no access: steps that write nothing, and what is printed.</summary>
    /// <exception cref="ProtocolException">Some of that has no value.</exception>
    public abstract void RequireDefined(CellReader now, bool judgesAssertions);

    /// <summary>Whether a step is possible that belongs to no process and changes nothing, as one is when all have finished.</summary>
    public abstract bool MayStutter(CellReader now);

    /// <summary>The label that a process is at if the cell has this value, or -1.</summary>
    public abstract int LabelOf(int cell, object value);

    /// <summary>A guess at how many values a cell takes that has this one.</summary>
    public abstract long Variety(object value);

    /// <summary>How large a value is, so that a cell which keeps a search growing can be named.</summary>
    public abstract double MagnitudeOf(object value);

    /// <summary>The length of the longest sequence in a value.</summary>
    public abstract double LengthOf(object value);

    public abstract long Encode(int cell, object value);

    public abstract object Decode(int cell, long code);

    /// <summary>The words for a remark on what a step belongs to, or with a code on what it chose.</summary>
    public abstract string Phrase(int number, long? code);

    /// <summary>A cell's new value in terms of its old one, or null if it is as short to spell it out.</summary>
    public abstract string? Change(int cell, long oldCode, long newCode);

    public Start StartOf(Declaration declaration, object[] state)
    {
        var registers = declaration.Defaults;
        for (var cell = 0; cell < state.Length; cell++)
            if (Homes[cell].IsRegister)
                registers[Homes[cell].Id] = Encode(cell, state[cell]);
        return new(registers);
    }

    public IEnumerable<Start> AllStarts(Declaration declaration) =>
        Enumerable.Range(0, Starts).Select(number => StartOf(declaration, StartAt(number)));

    /// <summary>Why a property cannot be judged, or null if it can.</summary>
    public string? BarTo(string property) =>
        Unjudged.Contains(property) ? "has other steps than its fairness speaks of once they are split, flicker or are delayed" : null;
}
