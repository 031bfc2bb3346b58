namespace Doorway.Checker;

/// <summary>A part's end: it gives what the tool has answered, and notes what it has not.</summary>
internal sealed class RemoteMoves : IMoveSource
{
    private readonly Dictionary<Question, long[]> answers = [];
    private readonly Dictionary<int, ObservedStep> steps = [];
    private readonly Dictionary<object, (int Number, int Place)> numbers = [];

    public Lock Gate { get; } = new();

    public HashSet<Question> Questions { get; } = [];

    public void Learn(Answer[] news)
    {
        Questions.Clear();
        foreach (var (question, answer) in news)
            answers[question] = answer;
    }

    public int[]? RegistersAt(int process, int node) =>
        Ask(new(QuestionKind.RegistersAt, process, node)) is { } registers ? Array.ConvertAll(registers, register => (int)register) : null;

    public Move[]? Moves(int process, int node, int register, int registerState)
    {
        if (Ask(new(QuestionKind.Moves, process, node, register, registerState)) is not { } spelling)
            return null;
        List<Move> moves = [];
        for (var reader = new StateReader(spelling); !reader.IsDone; )
            moves.Add(
                new(
                    (int)reader.Next(),
                    (ulong)reader.Next(),
                    (int)reader.Next(),
                    (ulong)reader.Next(),
                    Observed((int)reader.Next()),
                    Effects(ref reader),
                    default,
                    default
                )
            );
        return [.. moves];
    }

    // What was found stays with the tool, which takes the step again.
    public Reaction? React(int state, ObservedStep observed) =>
        Ask(new(QuestionKind.React, state, numbers[observed].Number)) is [var next]
            ? observed.Reactions.Add(state, next == MoveServer.Nothing ? new(state, []) : new((int)next, null))
            : null;

    public int? After(RegisterEffect effect, int registerState) =>
        (int?)Ask(new(QuestionKind.After, registerState, numbers[effect].Number, numbers[effect].Place))?[0];

    public int? Swapped(int state, int swap) => (int?)Ask(new(QuestionKind.Swapped, state, swap))?[0];

    private long[]? Ask(Question question)
    {
        if (!answers.Remove(question, out var answer))
            Questions.Add(question);
        return answer;
    }

    private ObservedStep? Observed(int number)
    {
        if (number != MoveServer.Nothing && steps.TryAdd(number, new([])))
            numbers[steps[number]] = (number, 0);
        return steps.GetValueOrDefault(number);
    }

    private RegisterEffect[]? Effects(ref StateReader reader)
    {
        var number = (int)reader.Next();
        var count = reader.Next();
        if (count == MoveServer.Nothing)
            return null;
        var effects = new RegisterEffect[count];
        for (var k = 0; k < effects.Length; k++)
        {
            effects[k] = new((int)reader.Next(), _ => throw new InvalidOperationException("only the tool knows an effect"));
            numbers[effects[k]] = (number, k);
        }

        return effects;
    }
}
