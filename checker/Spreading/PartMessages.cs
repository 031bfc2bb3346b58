namespace Doorway.Checker;

/// <summary>
/// All that a part of a spread search is told beforehand. It never sees the protocol: it asks the tool for each move that it meets.
/// </summary>
/// <param name="Owners">By part, the name of its silo.</param>
/// <param name="Bits">The layout of a state.</param>
/// <param name="Processes">How many there are.</param>
/// <param name="Movers">The parts of a state that take steps.</param>
/// <param name="Orbits">The symmetries, if any.</param>
internal sealed record PartPlan(string[] Owners, int[] Bits, int Processes, int[] Movers, OrbitPlan? Orbits);

/// <summary>What <see cref="Orbits"/> are made from.</summary>
internal sealed record OrbitPlan(int[] Offsets, int[][] Classes, int[][] Maps);

/// <summary>What every part does next. Normally it takes in the states of the last round, and expands some more.</summary>
internal sealed record RoundOrder(int Round, Answer[] Answers)
{
    /// <summary>No part has anything left of the current level.</summary>
    public bool BeginsLevel { get; init; }

    /// <summary>If set, it only looks in <see cref="Level"/> for a state that leads to this one.</summary>
    public ulong[]? Goal { get; init; }

    public int Level { get; init; }
}

/// <summary>How a part stands after a round.</summary>
/// <param name="States">Those that it owns.</param>
/// <param name="Memory">In bytes.</param>
/// <param name="Expanded">How many states it took up in this round.</param>
/// <param name="IsDone">Whether it has nothing left of the current level.</param>
/// <param name="Questions">What it must know to go on.</param>
/// <param name="Found">A state from which monitors find something, or which leads to the goal.</param>
internal sealed record PartReport(long States, long Memory, long Expanded, bool IsDone, Question[] Questions, ulong[]? Found)
{
    /// <summary>Why it cannot go on.</summary>
    public PartFailure? Failure { get; init; }
}

/// <summary>A <see cref="LimitException"/> on its way from a part to the tool.</summary>
internal sealed record PartFailure(string Message, string? Option = null, string? Silo = null)
{
    public static PartFailure Of(LimitException limit) => new(limit.Message, limit.Option, limit.Silo);

    /// <summary>A part may fail for another silo's fault. If not, its own is named.</summary>
    public LimitException On(string ownSilo) => new(Silo is null ? $"on {ownSilo}, {Message}" : Message) { Option = Option };
}

/// <summary>A method of <see cref="IMoveSource"/>.</summary>
internal enum QuestionKind
{
    RegistersAt,
    Moves,
    React,
    After,
    Swapped,
}

/// <summary>A call of an <see cref="IMoveSource"/>, with its arguments as numbers.</summary>
internal readonly record struct Question(QuestionKind Kind, int A, int B, int C = 0, int D = 0);

internal sealed record Answer(Question Question, long[] Numbers);
