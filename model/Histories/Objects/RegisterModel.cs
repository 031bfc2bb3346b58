namespace Doorway.Model;

/// <summary>A register, perhaps with compare-and-swap. Its state is the code of its value.</summary>
internal sealed class RegisterModel : ObjectModel
{
    // A meaning has the value that the call expects to find, and the value that it leaves.
    private const int Read = 0,
        Write = 1,
        Swap = 2,
        Miss = 3;

    private readonly int initial;

    /// <summary>By the value that they leave, the kinds of call of unknown outcome. Swaps come first, as a write can serve in more states.</summary>
    private readonly Dictionary<long, List<int>> leaving = [];
    private readonly List<long> wanted = [];

    /// <summary>It serves for a key of <c>kv</c> too, where null is another spelling of the value that is <paramref name="absent"/>.</summary>
    public RegisterModel(History history, int[] calls, Vocabulary words, int initial, int absent = ValueTable.Null)
        : base(history)
    {
        this.initial = initial;
        foreach (var (call, operation) in words.Relevant(calls, "read", "get"))
        {
            var meaning = operation switch
            {
                "read" or "get" => new(Read, history[call].Result == ValueTable.Null ? absent : history[call].Result),
                "cas" => SwapOf(call, words),
                _ => new Meaning(Write, Result: words.ArgumentOf(call) is not ValueTable.Null and var value ? value : absent),
            };
            Add(call, meaning, isChecked: meaning.Operation != Write);
            if (history[call].Outcome == CallOutcome.Unknown)
                NoteUnknown(meaning);
        }
    }

    public override string Noun => "the register";

    public override long Initial => initial;

    public override void Apply(long state, int call, List<long> next)
    {
        var (operation, expected, left) = MeaningOf(call);
        if (operation == Write || (state == expected) != (operation == Miss))
            next.Add(operation is Write or Swap ? left : state);
    }

    public override bool TryAtOnce(ref long state, int call) =>
        MeaningOf(call) switch
        {
            (Read, var expected, _) => state == expected,
            (Swap, var expected, var left) => state == expected && left == expected,
            (Miss, var expected, _) => state != expected,
            _ => false,
        };

    // Those that leave a value which a ready call expects, or which a swap on the way there does.
    public override void AddWorthTrying(CallOrder order, long state, int passed, List<int> ready, List<int> kinds)
    {
        wanted.Clear();
        foreach (var call in ready)
        {
            if (MeaningOf(call).Operation == Miss)
            {
                kinds.AddRange(order.UnknownKinds);
                return;
            }

            Want(MeaningOf(call), state);
        }

        for (var k = 0; k < wanted.Count; k++)
        {
            foreach (var kind in leaving.GetValueOrDefault(wanted[k], []))
            {
                var meaning = MeaningOfKind(kind);
                if (meaning.Operation == Write || meaning.Argument == state)
                    kinds.Add(kind);
                Want(meaning, state);
            }
        }
    }

    public override string Show(long state, List<OrderStep> order) => Values.Show((int)state);

    public override IEnumerable<(int Call, string Role)> BearingOn(int call, IReadOnlyList<long> states) =>
        MeaningOf(call) is (Read or Swap, var expected, _)
            ? Nearest(
                call,
                other => other.Operation is Write or Swap && other.Result == expected,
                $"the nearest call that writes {Values.Show((int)expected)}"
            )
            : [];

    private Meaning SwapOf(int call, Vocabulary words)
    {
        var hasMissed = words.AnswerOf(call) == false;
        return Values.ItemsOf(hasMissed ? History[call].Argument : words.ArgumentOf(call)) is [var expected, var left]
            ? new(hasMissed ? Miss : Swap, expected, left)
            : throw History.Refusal(call, $"cas needs the value [old, new], and has {Values.Show(History[call].Argument)}");
    }

    private void NoteUnknown(Meaning meaning)
    {
        if (!leaving.TryGetValue(meaning.Result, out var kinds))
            leaving[meaning.Result] = kinds = [];
        if (!kinds.Contains(KindOf(meaning)))
            kinds.Insert(meaning.Operation == Swap ? 0 : kinds.Count, KindOf(meaning));
    }

    private void Want(Meaning call, long state)
    {
        if (call.Operation != Write && call.Argument != state && !wanted.Contains(call.Argument))
            wanted.Add(call.Argument);
    }
}
