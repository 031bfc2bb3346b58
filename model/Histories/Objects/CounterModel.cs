namespace Doorway.Model;

/// <summary>A counter of whole numbers. Its state is its value.</summary>
internal sealed class CounterModel : ObjectModel
{
    // A meaning has the amount, or the value that was read.
    private const int Read = 0,
        Increase = 1;

    private readonly long initial;
    private readonly HashSet<int> signsOfUnknown = [];

    public CounterModel(History history, int[] calls, Vocabulary words, int initial)
        : base(history)
    {
        this.initial = Values.IntegerOf(initial) ?? throw new BadInputException("a counter must start as a whole number");
        var reach = Int128.Abs(this.initial);
        foreach (var (call, operation) in words.Relevant(calls, "read"))
        {
            var isRead = operation == "read";
            var code = isRead ? history[call].Result : words.ArgumentOf(call);
            var number = Values.IntegerOf(code)
                ?? throw history.Refusal(call, $"{operation} needs a whole number, and has {Values.Show(code)}", atReturn: isRead);
            reach += isRead ? 0 : Int128.Abs(number);
            if (reach > long.MaxValue / 2)
                throw history.Refusal(call, "with this, the counter could outgrow 62 bits");
            Add(call, new(isRead ? Read : Increase, number), isChecked: isRead);
            if (history[call].Outcome == CallOutcome.Unknown && number != 0)
                signsOfUnknown.Add(Math.Sign(number));
        }
    }

    public override string Noun => "the counter";

    public override long Initial => initial;

    public override void Apply(long state, int call, List<long> next)
    {
        var (operation, number, _) = MeaningOf(call);
        if (operation == Increase || state == number)
            next.Add(operation == Increase ? state + number : state);
    }

    public override bool TryAtOnce(ref long state, int call) => MeaningOf(call) == new Meaning(Read, state);

    // Additions commute, so one is needed only on the way to a ready read. If all have the same sign, it must not overshoot.
    public override void AddWorthTrying(CallOrder order, long state, int passed, List<int> ready, List<int> kinds)
    {
        var gaps = ready.Select(MeaningOf).Where(call => call.Operation == Read).Select(read => (Int128)read.Argument - state).ToList();
        foreach (var kind in order.UnknownKinds)
            if (MeaningOfKind(kind).Argument is not 0 and var amount && gaps.Exists(gap => signsOfUnknown.Count > 1 || gap / amount >= 1))
                kinds.Add(kind);
    }

    public override string Show(long state, List<OrderStep> order) => $"{state}";
}
