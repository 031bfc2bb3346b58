using System.Text;

namespace Doorway.Model;

/// <summary>
/// A key of <c>kv</c> that is appended to. Appends in different orders give different strings, far too many to keep apart. But a string
/// matters only if some <c>get</c> returns it, or one that begins with it. So a state is a prefix of one of the results, and all other
/// strings are one state, which only a <c>put</c> can leave.
/// </summary>
internal sealed class TextModel : ObjectModel
{
    // A meaning has the code of the call's text.
    private const int Get = 0,
        Put = 1,
        Append = 2;

    /// <summary>The state of every string with which no result begins.</summary>
    private const long Unread = -1;

    private readonly string initial;
    private readonly Dictionary<int, string> texts = [];

    /// <summary>What the gets returned, sorted.</summary>
    private readonly string[] results;

    /// <summary>By call, the state that a get expects or a put leaves.</summary>
    private readonly long[] targets;

    /// <summary>The kinds of call of unknown outcome, each with the last get that could show its text.</summary>
    private List<(int Kind, int LastGet)>? unknown;

    public TextModel(History history, int[] calls, Vocabulary words, int initial)
        : base(history)
    {
        this.initial = Values.IsString(initial)
            ? Values.TextOf(initial)
            : throw new BadInputException("a key that is appended to must start as a string");
        foreach (var (call, operation) in words.Relevant(calls, "get"))
        {
            var code = operation == "get" ? history[call].Result : words.ArgumentOf(call);
            if (code != ValueTable.Null && !Values.IsString(code))
                throw history.Refusal(
                    call,
                    $"{Values.Show(code)} is not a string, as the values of a key must be if it is appended to",
                    atReturn: operation == "get"
                );
            if (!texts.ContainsKey(code))
                texts[code] = code == ValueTable.Null ? "" : Values.TextOf(code);
            Add(
                call,
                new(
                    operation switch
                    {
                        "get" => Get,
                        "put" => Put,
                        _ => Append,
                    },
                    code
                ),
                isChecked: operation == "get"
            );
        }

        var codes = Gets.Select(call => (int)MeaningOf(call).Argument).Distinct().ToArray();
        results = Array.ConvertAll(codes, code => texts[code]);
        Array.Sort(results, codes, StringComparer.Ordinal);

        // A result is the first that begins with it. Null and the empty string are two codes for one.
        var places = codes.Index().ToDictionary(each => each.Item, each => results[each.Index] == "" ? 0 : each.Index);
        targets = new long[Count];
        for (var call = 0; call < Count; call++)
        {
            targets[call] = MeaningOf(call) switch
            {
                (Get, var code, _) => new Prefix(places[(int)code], TextOf(call).Length).State,
                (Put, _, _) => StateOf(TextOf(call)),
                _ => Unread,
            };
        }
    }

    public override string Noun => "the key";

    public override long Initial => StateOf(initial);

    private IEnumerable<int> Gets => Enumerable.Range(0, Count).Where(call => MeaningOf(call).Operation == Get);

    public override void Apply(long state, int call, List<long> next)
    {
        var operation = MeaningOf(call).Operation;
        var after = operation == Append ? Extended(state, TextOf(call)) : targets[call];

        // A call of unknown outcome that spoils the string is better left out.
        if (operation == Get ? after == state : after != Unread || !IntervalOf(call).IsUnknown)
            next.Add(after);
    }

    public override bool TryAtOnce(ref long state, int call) => MeaningOf(call).Operation == Get && targets[call] == state;

    public override void AddWorthTrying(CallOrder order, long state, int passed, List<int> ready, List<int> kinds)
    {
        unknown ??= LastGetsOf(order.UnknownKinds);
        var now = order.Deadline(passed);
        foreach (var (kind, lastGet) in unknown)
            if (order[lastGet].End >= now)
                kinds.Add(kind);
    }

    public override string Show(long state, List<OrderStep> order)
    {
        var put = order.FindLastIndex(step => MeaningOf(step.Call).Operation == Put);
        var parts = order.Skip(Math.Max(0, put)).Where(step => MeaningOf(step.Call).Operation != Get).Select(step => TextOf(step.Call));
        return ValueTable.Shorten(ValueTable.Quote(string.Concat(put < 0 ? parts.Prepend(initial) : parts)));
    }

    public override IEnumerable<(int Call, string Role)> BearingOn(int call, IReadOnlyList<long> states) =>
        Nearest(
            call,
            other =>
                other.Operation != Get
                && texts[(int)other.Argument] is not "" and var end
                && TextOf(call).EndsWith(end, StringComparison.Ordinal),
            "the nearest call that writes how the result ends"
        );

    private string TextOf(int call) => texts[(int)MeaningOf(call).Argument];

    private long StateOf(string text) => results.Length == 0 ? Unread : Extended(new Prefix(Result: 0, Length: 0).State, text);

    private long Extended(long state, string more)
    {
        if (state == Unread)
            return Unread;
        var (first, length) = Prefix.Of(state);
        int Compare(string result) =>
            string.CompareOrdinal(result, 0, results[first], 0, length) is not 0 and var order
                ? order
                : string.CompareOrdinal(result, length, more, 0, more.Length);
        var found = first + SortedTimes.CountWhile(results.Length - first, k => Compare(results[first + k]) < 0);
        return found < results.Length && Compare(results[found]) == 0 ? new Prefix(found, length + more.Length).State : Unread;
    }

    /// <summary>For each kind, the last get whose result may have its text. A kind that has none is left out.</summary>
    private List<(int Kind, int LastGet)> LastGetsOf(int[] kinds)
    {
        var gets = SortedTimes.Order([.. Gets], call => IntervalOf(call).End);
        var all = new StringBuilder();
        var ends = Array.ConvertAll(gets, get => (long)all.Append(TextOf(get)).Length);
        var joined = all.ToString();
        return
        [
            .. from kind in kinds
            let text = texts[(int)MeaningOfKind(kind).Argument]
            let place = joined.LastIndexOf(text, StringComparison.Ordinal)
            where place >= 0 && gets.Length > 0
            select (kind, gets[Math.Min(gets.Length - 1, SortedTimes.CountUpTo(ends, place + text.Length - (text == "" ? 0 : 1)))]),
        ];
    }

    /// <summary>So many letters of the first result that begins with them.</summary>
    private readonly record struct Prefix(int Result, int Length)
    {
        public long State => (long)Result << 32 | (uint)Length;

        public static Prefix Of(long state) => new((int)(state >> 32), (int)state);
    }
}
