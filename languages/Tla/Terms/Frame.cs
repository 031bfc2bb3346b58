namespace Doorway.Languages.Tla;

/// <summary>Where an evaluation gets the state that it is about. Each cell is asked for at most once, and only if it is needed.</summary>
internal interface ICells
{
    Value Read(int cell);
}

/// <summary>Follows an action's writes and choices in the order written, so that it can be cut into single accesses.</summary>
internal interface ISequencer
{
    /// <summary>Whether what belongs before a write is read before it, even where the text comes to it only later.</summary>
    bool ReadsAhead { get; }

    void Write(int cell, Value value);

    /// <summary>What a cell holds after the action has written it, or null if that is surely what it wrote.</summary>
    Value? ReadBack(int cell);

    /// <summary>Which of some alternatives to try first. The others follow in turn, each after a call of <see cref="Backtrack"/>.</summary>
    (int First, int Mark) Choose(int alternatives);

    void Backtrack(int mark);
}

/// <summary>The conjuncts of an action that are still to be satisfied.</summary>
internal sealed record Rest(Term[] Terms, int From, Rest? Outer)
{
    /// <summary>Whether any of them mentions a variable without a prime.</summary>
    public bool UsesOld(Variable variable)
    {
        for (var rest = this; rest is not null; rest = rest.Outer)
            foreach (var term in rest.Terms.AsSpan(rest.From))
                if (term.Unprimed.Contains(variable.Index))
                    return true;
        return false;
    }
}

/// <summary>A turn that an action took on the way to an outcome: a value that it chose, or without one a named action that it entered.</summary>
internal readonly record struct Turn(int Phrase, Value? Chosen);

/// <summary>A value that was worked out, and what it depended on.</summary>
internal struct Remembered
{
    public Value? Value;
    public long Epoch;
    public Value?[] Slots;
}

/// <summary>What the names of one model have been numbered with.</summary>
/// <param name="words">Its strings and model values.</param>
/// <param name="isStrict">Whether all that is an error in TLC is one here. A trace of the first <see cref="Edition"/> replays without that.</param>
internal sealed class Numbering(Words words, bool isStrict)
{
    public Words Words => words;

    public bool IsStrict => isStrict;

    public Comparability Comparability { get; } = new(isStrict);

    public List<string> Variables { get; } = [];

    public Warnings Warnings { get; } = new();

    /// <summary>What a <see cref="Turn"/> can say: the names that choices bind, and the names of actions with their lines.</summary>
    public OrderedDictionary<(string Text, Site Site), None> Phrases { get; } = [];

    public int Slots { get; set; }

    public int Caches { get; set; }

    public int Aliases { get; set; }

    private int Terms { get; set; }

    public int Phrase(string text, Site site = default)
    {
        Phrases.TryAdd((text, site), default, out var number);
        return number;
    }

    /// <summary>Definitions are put in wherever they are used, which a short text can make a great many places.</summary>
    public void Count(int terms, Place place)
    {
        Terms += terms;
        if (Terms > Limits.Terms)
            throw place.Error($"with their definitions put in, the formulas have over {Limits.Terms:N0} parts, which is the limit");
    }
}

/// <summary>The next state, as far as an action has given it.</summary>
internal sealed class NextState(int variables, int cells)
{
    /// <summary>Null for a cell that stays as it is.</summary>
    public readonly Value?[] Cells = new Value[cells];
    public readonly bool[] IsGiven = new bool[variables];
    public readonly Dictionary<int, Value> Aliases = [];
    public int Open = variables;

    /// <summary>Within an <c>ENABLED</c>, the instance whose variables the action may give values to.</summary>
    public object? Freed;

    /// <summary>Called whenever all conjuncts are satisfied. It returns false to stop.</summary>
    public Func<bool> Done = () => false;

    public void Reset(bool isGiven)
    {
        Array.Clear(Cells);
        Array.Fill(IsGiven, isGiven);
        Open = isGiven ? 0 : IsGiven.Length;
    }

    public void Give(int variable, bool isGiven)
    {
        IsGiven[variable] = isGiven;
        Open += isGiven ? -1 : 1;
    }
}

/// <summary>All that changes during an evaluation. Each thread needs its own.</summary>
internal sealed class Frame(Numbering numbering, Shape[] shapes)
{
    private readonly Value?[] now = new Value[shapes.Sum(shape => shape.Count)];
    private Remembered[] caches = [];
    private ICells? source;
    private bool isStale;

    /// <summary>By binder, the value of its name. A binder puts back what was there, so recursion needs no more frames.</summary>
    public Value?[] Slots = [];
    public long Work;
    public int Calls;
    public bool IsPrimed;

    public Words Words => numbering.Words;

    public Warnings Warnings => numbering.Warnings;

    public Comparability Comparability { get; } = numbering.Comparability;

    public Shape[] Shapes => shapes;

    public NextState Next { get; set; } = new(shapes.Length, shapes.Sum(shape => shape.Count));

    /// <summary>The lowest level at which a term can give a variable its value.</summary>
    public Level Acting { get; private set; }

    /// <summary>Tells one evaluation from the next.</summary>
    public long Epoch { get; private set; }

    /// <summary>The next state, if it is known from the start.</summary>
    public NextState? Fixed { get; private set; }

    public ISequencer? Sequencer { get; set; }

    /// <inheritdoc cref="ISequencer.ReadsAhead"/>
    public bool ReadsAhead => Sequencer is { ReadsAhead: true };

    public bool JudgesAssertions { get; set; } = true;

    /// <summary>Whether an assertion that is not judged makes its reads all the same, so that a process's steps do not depend on that.</summary>
    public bool ReadsAssertions { get; set; }

    public bool IsStrict => numbering.IsStrict;

    /// <summary>Whether the arguments of <c>Print</c> are evaluated, which takes the whole state.</summary>
    public bool Prints { get; set; } = true;

    /// <summary>The turns that the action has taken so far, if somebody wants to tell them.</summary>
    public List<Turn>? Trail { get; set; }

    /// <summary>Starts an evaluation in one state.</summary>
    public Frame In(ICells? state)
    {
        if (Slots.Length < numbering.Slots)
            Array.Resize(ref Slots, numbering.Slots * 2);
        if (isStale)
            Array.Clear(now);
        (source, isStale, IsPrimed, Calls, Work, Acting, Fixed) = (state, false, false, 0, Limits.Work, Level.Action, null);
        Epoch++;
        return this;
    }

    /// <summary>Starts one about a step. <paramref name="changed"/> gives a cell's next value, or null if that is the same.</summary>
    public Frame Across(ICells state, Func<int, object?> changed)
    {
        In(state).Next.Reset(isGiven: true);
        for (var cell = 0; cell < now.Length; cell++)
            Next.Cells[cell] = (Value?)changed(cell);
        Fixed = Next;
        return this;
    }

    /// <summary>Calls <paramref name="done"/> with each next state that an action allows, for as long as that returns true.</summary>
    public void Steps(Term action, Func<bool> done)
    {
        Next.Reset(isGiven: false);
        Next.Done = done;
        action.Act(this, null);
    }

    /// <summary>The same for an initial predicate, whose variables are taken as primed.</summary>
    public void Starts(Term init, Func<bool> done)
    {
        In(null);
        (IsPrimed, Acting, Work) = (true, Level.State, Limits.WorkForInit);
        Steps(init, done);
    }

    /// <summary>A frame whose present state is the next one of this, as far as that has been given.</summary>
    public Frame OfNextState(Place use)
    {
        var later = new Frame(numbering, shapes) { JudgesAssertions = JudgesAssertions, Prints = Prints }.In(new NextCells(this, use));
        later.Slots = [.. Slots];
        return later;
    }

    public bool Continue(Rest? rest) => rest is null ? Next.Done() : Conjunction.ActFrom(this, rest.Terms, rest.From, rest.Outer);

    /// <summary>Goes on with an action after a turn. An error leaves the trail as it is, to show how it came about.</summary>
    public bool ActAs(Turn turn, Term action, Rest? rest)
    {
        Trail?.Add(turn);
        var goesOn = action.Act(this, rest);
        Trail?.RemoveAt(Trail.Count - 1);
        return goesOn;
    }

    /// <summary>A cell's value in this state.</summary>
    public Value Now(int cell) => now[cell] ?? Fetch(cell);

    /// <summary>The same, or in the next one if that is what is being asked about.</summary>
    public Value Cell(int cell, bool isPrimed) =>
        isPrimed && Next.Cells[cell] is { } written ? Sequencer?.ReadBack(cell) ?? written : Now(cell);

    /// <summary>Keeps what a slot holds, until the result is disposed.</summary>
    public Binding Bind(int slot) => new(Slots, slot, Slots[slot]);

    public ref Remembered Cache(int index)
    {
        if (index >= caches.Length)
            Array.Resize(ref caches, 2 * numbering.Caches);
        return ref caches[index];
    }

    public void Spend(long work, Place place = default)
    {
        Work -= work;
        if (Work < 0)
            throw new TlaException(
                $"this takes over {(Acting == Level.State ? Limits.WorkForInit : Limits.Work):N0} operations to evaluate, which is the limit",
                place
            );
    }

    private Value Fetch(int cell)
    {
        isStale = true;
        return now[cell] = source?.Read(cell) ?? throw new TlaException("a variable is used where only constants can be");
    }

    private Value NextValue(int cell, Place use)
    {
        var variable = Array.FindLastIndex(shapes, shape => shape.First <= cell);
        return Next.IsGiven[variable]
            ? Cell(cell, isPrimed: true)
            : throw use.Error($"{numbering.Variables[variable]} is used before it has been given a value");
    }

    private sealed class NextCells(Frame frame, Place use) : ICells
    {
        public Value Read(int cell) => frame.NextValue(cell, use);
    }

    public readonly struct Binding(Value?[] slots, int slot, Value? before) : IDisposable
    {
        public void Dispose() => slots[slot] = before;
    }
}
