namespace Doorway.Model;

/// <summary>A set. An <c>add</c> or a <c>remove</c> may say by true or false whether it changed anything.</summary>
internal sealed class SetModel : ObjectModel
{
    // A read has the state that it expects. The others have an element, and whether they found it there.
    private const int Read = 0,
        Insert = 1,
        Remove = 2,
        Contains = 3;
    private const long Unsaid = 0,
        Absent = 1,
        Present = 2;

    /// <summary>What a read expects if its result has an element twice, as no set does.</summary>
    private const long NoSet = long.MinValue;
    private const int MostShown = 6;

    private readonly Dictionary<int, int> elements = [];
    private readonly int[] codes;
    private readonly SetStates states;
    private readonly long initial;

    /// <summary>By element, the last call that could mind if the element were added sooner, or -1.</summary>
    private readonly int[] lastToMind;
    private readonly long skew;

    public SetModel(History history, int[] calls, Vocabulary words, int initial)
        : base(history)
    {
        skew = history.Skew;
        var relevant = words.Relevant(calls, "read", "contains").ToList();
        var first = Values.ItemsOf(initial) ?? throw new BadInputException("a set must start as a list, such as [1, 2]");
        int ArgumentOf(int call) =>
            words.AnswerOf(call) is null && words.OperationOf(call) != "contains" ? words.ArgumentOf(call) : history[call].Argument;
        foreach (
            var code in relevant.SelectMany(each => each.Operation == "read" ? ItemsRead(each.Call) : [ArgumentOf(each.Call)]).Concat(first)
        )
            elements.TryAdd(code, elements.Count);
        codes = [.. elements.Keys];
        states = new(codes.Length);
        this.initial = StateOf([.. first.Distinct()]);
        foreach (var (call, operation) in relevant)
        {
            var meaning = operation switch
            {
                "read" => new Meaning(Read, StateOf(ItemsRead(call))),
                "add" => new(Insert, elements[ArgumentOf(call)], Found(!words.AnswerOf(call))),
                "remove" => new(Remove, elements[ArgumentOf(call)], Found(words.AnswerOf(call))),
                _ when history[call].Result is ValueTable.True or ValueTable.False => new(
                    Contains,
                    elements[ArgumentOf(call)],
                    Found(history[call].Result == ValueTable.True)
                ),
                _ => throw history.Refusal(call, "contains must return true or false", atReturn: true),
            };
            Add(call, meaning, isChecked: meaning.Operation == Read || meaning.Result != Unsaid);
        }

        lastToMind = LastToMind();
    }

    public override string Noun => "the set";

    public override long Initial => initial;

    public override long Bytes => states.Bytes;

    public override void Apply(long state, int call, List<long> next)
    {
        var meaning = MeaningOf(call);
        if (Fits(state, meaning))
            next.Add(
                meaning.Operation is Insert or Remove ? states.With((int)state, (int)meaning.Argument, meaning.Operation == Insert) : state
            );
    }

    public override bool TryAtOnce(ref long state, int call)
    {
        var meaning = MeaningOf(call);
        if (
            meaning is (Insert, var element, Unsaid)
            && (lastToMind[element] < 0 || IntervalOf(lastToMind[element]).End + skew < IntervalOf(call).Begin)
        )
        {
            state = states.With((int)state, (int)element, isIn: true);
            return true;
        }

        return meaning is (Read or Contains, _, _) or (Insert, _, Present) or (Remove, _, Absent) && Fits(state, meaning);
    }

    // Calls on different elements commute. So it is enough to mend, for each ready call, the first element that is wrong for it.
    public override void AddWorthTrying(CallOrder order, long state, int passed, List<int> ready, List<int> kinds)
    {
        foreach (var element in ready.SelectMany(call => WrongFor(MeaningOf(call), state).Take(1)).Distinct())
            if (KindOf(new(states.Contains((int)state, element) ? Remove : Insert, element)) is >= 0 and var kind)
                kinds.Add(kind);
    }

    public override string Show(long state, List<OrderStep> order)
    {
        var all = states.Differences((int)state, SetStates.Empty).Select(element => Values.Show(codes[element])).ToList();
        return all.Count <= MostShown ? $"[{string.Join(',', all)}]" : $"{all.Count:N0} elements";
    }

    public override IEnumerable<(int Call, string Role)> BearingOn(int call, IReadOnlyList<long> met)
    {
        var meaning = MeaningOf(call);
        var wrong = met.SelectMany(state => WrongFor(meaning, state).Take(1000))
            .CountBy(element => element)
            .OrderByDescending(each => each.Value)
            .ToList();
        return from each in wrong.TakeWhile(each => each.Value == wrong[0].Value).Take(2)
            let isExpected = meaning.Operation == Read ? states.Contains((int)meaning.Argument, each.Key) : meaning.Result == Present
            let role = $"the result says that {Values.Show(codes[each.Key])} is {(isExpected ? "" : "not ")}there"
            from operation in new[] { Insert, Remove }
            from cited in Nearest(call, other => other.Operation == operation && other.Argument == each.Key, role)
            select cited;
    }

    private static long Found(bool? wasThere) =>
        wasThere switch
        {
            null => Unsaid,
            true => Present,
            false => Absent,
        };

    private bool Fits(long state, Meaning meaning) =>
        meaning.Operation == Read
            ? state == meaning.Argument
            : meaning.Result == Unsaid || meaning.Result == Found(states.Contains((int)state, (int)meaning.Argument));

    private IEnumerable<int> WrongFor(Meaning meaning, long state) =>
        Fits(state, meaning) || meaning.Argument == NoSet && meaning.Operation == Read ? []
        : meaning.Operation == Read ? states.Differences((int)state, (int)meaning.Argument)
        : [(int)meaning.Argument];

    private int[] ItemsRead(int call) =>
        History[call].Result == ValueTable.Null
            ? []
            : Values.ItemsOf(History[call].Result) ?? throw History.Refusal(call, "a read of a set must return a list", atReturn: true);

    private long StateOf(int[] items)
    {
        var sorted = Array.ConvertAll(items, code => elements[code]);
        Array.Sort(sorted);
        return sorted.Distinct().Count() < sorted.Length ? NoSet : states.Of(sorted);
    }

    // Going back in time, each element is settled by the first call that finds it absent or removes it.
    private int[] LastToMind()
    {
        var last = new int[codes.Length];
        Array.Fill(last, -1);
        List<int> open = [.. Enumerable.Range(0, codes.Length)];
        var known = Enumerable.Range(0, Count).Where(call => !IntervalOf(call).IsUnknown);
        foreach (var call in SortedTimes.Order([.. known], call => -IntervalOf(call).End))
        {
            var (operation, argument, found) = MeaningOf(call);
            if (operation == Read && argument != NoSet)
            {
                foreach (var element in open.Where(element => last[element] < 0 && !states.Contains((int)argument, element)))
                    last[element] = call;
                open.RemoveAll(element => last[element] >= 0);
            }
            else if (operation != Read && (operation == Remove || found == Absent) && last[argument] < 0)
                last[argument] = call;
        }

        return last;
    }
}
