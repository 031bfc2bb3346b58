namespace Doorway.Languages.Tla;

/// <summary>Makes the term of an operator from those of its arguments.</summary>
internal delegate Term Maker(Place at, Term[] arguments);

/// <summary>The operators of the language itself, and those of the standard modules that are not written in TLA+.</summary>
internal static class Builtins
{
    /// <summary>By module, where the language's own have the empty name.</summary>
    public static readonly Dictionary<string, Dictionary<string, (int Arity, Maker Make)>> ByModule = new()
    {
        [""] = Language(),
        ["Naturals"] = Naturals(),
        ["Integers"] = new()
        {
            ["Int"] = Infinite("Int", "an integer", value => value is Integer ? true : null),
            [Operators.Negate] = Strict(1, (frame, x) => Integer.Of(-(long)x[0].NumberOf(frame))),
        },
        ["Sequences"] = Sequences(),
        ["FiniteSets"] = new()
        {
            ["Cardinality"] = Strict(1, (frame, x) => Integer.Of(x[0].ElementsOf(frame).Length)),
            ["IsFiniteSet"] = Strict(1, (frame, x) =>
                Truth.Of(x[0].Core is not Operation { Form: "Nat" or "Int" or "STRING" } && x[0].SetOf(frame) is not null)
            ),
        },
        ["TLC"] = Tlc(),
    };

    /// <summary>Any number of arguments.</summary>
    public const int Many = -1;

    public static Operation Tuple(Place place, Term[] parts) =>
        new(place, parts, (frame, x) => Function.Tuple(Values(frame, x))) { Form = Forms.Tuple };

    public static Term Equal(Place place, Term left, Term right) =>
        Prime.TargetOf(left) is not { } target ? new Equality(place, left, right)
        : left is Prime && right == target ? new Unchanged(place, target)
        : new Assignment(place, left, right);

    private static Dictionary<string, (int, Maker)> Language() =>
        new()
        {
            ["TRUE"] = (0, (at, _) => new Literal(at, Truth.True)),
            ["FALSE"] = (0, (at, _) => new Literal(at, Truth.False)),
            ["BOOLEAN"] = (0, (at, _) => new Literal(at, new Set([Truth.False, Truth.True]))),
            ["STRING"] = Infinite("STRING", "a string", value => value is Word { IsModelValue: false } ? true : null),
            [@"/\"] = (Many, (at, x) => x is [var only] ? only : new Conjunction(at, x)),
            [@"\/"] = (Many, (at, x) => x is [var only] ? only : new Disjunction(at, x)),
            ["~"] = (1, (at, x) => new Negation(at, x[0])),
            ["=>"] = (2, (at, x) => new Conditional(at, [.. x, new Literal(at, Truth.True)])),
            ["<=>"] = Compare((frame, a, b) => a.Test(frame) == b.Test(frame)),
            ["="] = (2, (at, x) => Equal(at, x[0], x[1])),
            ["#"] = (2, (at, x) => new Negation(at, new Equality(at, x[0], x[1]))),
            [@"\in"] = (2, (at, x) => Member(at, x[0], x[1])),
            [@"\notin"] = (2, (at, x) => new Negation(at, new Membership(at, x[0], x[1]))),
            [@"\subseteq"] = (2, (at, x) => Member(at, x[0], SetTerms.Subsets(at, x[1]))),
            [@"\cup"] = (2, SetTerms.Union),
            [@"\cap"] = (2, SetTerms.Intersection),
            [@"\"] = (2, SetTerms.Difference),
            [@"\X"] = (Many, SetTerms.Product),
            ["SUBSET"] = (1, (at, x) => SetTerms.Subsets(at, x[0])),
            ["UNION"] = (1, (at, x) => SetTerms.UnionOfAll(at, x[0])),
            ["DOMAIN"] = (1, (at, x) =>
                x[0] is Variable variable ? new DomainOf(at, variable) : new Operation(at, x, (frame, y) => FunctionOf(frame, y[0]).Keys)
            ),
            ["'"] = (1, (at, x) => x[0].Level > Level.State ? throw at.Error("an action cannot be primed")
                : x[0].Level == Level.Constant ? x[0]
                : new Prime(at, x[0])),
            ["UNCHANGED"] = (1, (at, x) => Unchanged.Of(at, x[0], isSpelledOut: true)),
            [Forms.If] = (3, (at, x) => new Conditional(at, x)),
            [Forms.Case] = (Many, (at, x) => new Conditional(at, x)),
            [Forms.Set] = (Many, (at, x) => new Operation(at, x, (frame, y) => Set.Of(Values(frame, y))) { Form = Forms.Set }),
            [Forms.Tuple] = (Many, Tuple),
            [Forms.Index] = (2, (at, x) =>
                x[0] is Selection inner ? new Selection(at, inner.Parts[0], [.. inner.Keys, x[1]]) : new Selection(at, x[0], [x[1]])
            ),
            [Forms.Record] = (Many, SetTerms.Record),
            [Forms.Records] = (Many, SetTerms.Records),
            [Forms.Functions] = (2, SetTerms.Functions),
            [Forms.Box] = (2, (at, x) => new Disjunction(at, [Unchanged.Of(at, x[1]), x[0]])),
            [Forms.Angle] = (2, (at, x) => new Conjunction(at, [x[0], new Changed(at, Unchanged.Of(at, x[1]))])),
        };

    private static Dictionary<string, (int, Maker)> Naturals() =>
        new()
        {
            ["Nat"] = Infinite("Nat", "an integer", value => value is Integer integer ? integer.Number >= 0 : null),
            ["+"] = Arithmetic((a, b) => a + b),
            ["-"] = Arithmetic((a, b) => a - b),
            ["*"] = Arithmetic((a, b) => a * b),
            ["%"] = Arithmetic((a, b) => b > 0 ? (a % b + b) % b : throw new TlaException($"% needs a positive divisor, and has {b}")),
            [@"\div"] = Arithmetic((a, b) => b != 0 ? (long)Math.Floor((double)a / b) : throw new TlaException("this divides by 0")),
            ["^"] = Arithmetic(
                (a, b) =>
                    b < 0 || a == 0 && b == 0
                        ? throw new TlaException($"{a}^{b} is not defined")
                        : (long)Math.Clamp(Math.Pow(a, b), long.MinValue, long.MaxValue)
            ),
            ["<"] = Compare((frame, a, b) => a.NumberOf(frame) < b.NumberOf(frame)),
            ["<="] = Compare((frame, a, b) => a.NumberOf(frame) <= b.NumberOf(frame)),
            [">"] = Compare((frame, a, b) => a.NumberOf(frame) > b.NumberOf(frame)),
            [">="] = Compare((frame, a, b) => a.NumberOf(frame) >= b.NumberOf(frame)),
            [".."] = (2, SetTerms.Interval),
        };

    private static Dictionary<string, (int, Maker)> Sequences() =>
        new()
        {
            ["Seq"] = (1, SetTerms.Sequences),
            ["Len"] = Strict(1, (frame, x) =>
                Integer.Of(
                    x[0].Eval(frame) is var value && value is Word { IsModelValue: false } word ? word.Text.Length : Items(value).Length
                )
            ),
            ["Head"] = Strict(1, (frame, x) =>
                Items(x[0].Eval(frame)) is [var head, ..] ? head : throw new TlaException("the empty sequence has no Head")
            ),
            ["Tail"] = Strict(1, (frame, x) =>
                Items(x[0].Eval(frame)) is [_, .. var tail]
                    ? Function.Tuple(tail)
                    : throw new TlaException("the empty sequence has no Tail")
            ),
            ["Append"] = Strict(2, (frame, x) => Function.Tuple([.. Items(x[0].Eval(frame)), x[1].Eval(frame)])),
            [@"\o"] = Strict(2, (frame, x) => (x[0].Eval(frame), x[1].Eval(frame)) switch
                {
                    (Word { IsModelValue: false } a, Word { IsModelValue: false } b) => Text(frame, a.Text + b.Text),
                    var (a, b) => Function.Tuple([.. Items(a), .. Items(b)]),
                }),
            ["SubSeq"] = Strict(3, (frame, x) => SubSequence(frame, x[0].Eval(frame), x[1].NumberOf(frame), x[2].NumberOf(frame))),
        };

    private static Dictionary<string, (int, Maker)> Tlc()
    {
        Dictionary<string, (int, Maker)> operators = new()
        {
            [":>"] = Strict(2, (frame, x) => new Function(new([x[0].Eval(frame)]), [x[1].Eval(frame)])),
            ["@@"] = Strict(2, (frame, x) =>
                Function.Of(x.Select(each => FunctionOf(frame, each)).SelectMany(each => each.Keys.Elements.Zip(each.Values)))
            ),
            ["Print"] = (2, (at, x) => new Printing(at, x[0], x[1])),
            ["PrintT"] = (1, (at, x) => new Printing(at, x[0], new Literal(at, Truth.True))),
            ["TLCEval"] = (1, (_, x) => x[0]),
            ["ToString"] = Strict(1, (frame, x) => Text(frame, x[0].Eval(frame).Format(Limits.Elements))),
            ["Assert"] = (2, (at, x) => new Assertion(at, x[0], x[1])),
        };
        foreach (var name in "TLCGet TLCSet RandomElement JavaTime Any".Split(' '))
            operators[name] = (Many, (at, _) =>
                new Unevaluable(at, $"{name} is not supported, as its value depends on more than the state", Level.State)
            );
        return operators;
    }

    private static Membership Member(Place at, Term element, Term set) =>
        Prime.TargetOf(element) is null ? new Membership(at, element, set) : new Pick(at, element, set);

    private static (int, Maker) Strict(int arity, Func<Frame, Term[], Value> work) => (arity, (at, x) => new Operation(at, x, work));

    private static (int, Maker) Compare(Func<Frame, Term, Term, bool> test) => (2, (at, x) => new Comparison(at, x[0], x[1], test));

    private static (int, Maker) Arithmetic(Func<long, long, long> work) =>
        Strict(2, (frame, x) => Integer.Of(work(x[0].NumberOf(frame), x[1].NumberOf(frame))));

    /// <summary>A set of values of one <paramref name="kind"/>. For a value of another, <paramref name="has"/> gives null.</summary>
    private static (int, Maker) Infinite(string name, string kind, Func<Value, bool?> has) =>
        (0, (at, _) =>
            new Operation(
                at,
                [],
                (_, _) => throw SetTerms.Endless(name),
                (frame, _, value) => has(value) ?? frame.Comparability.Stranger(value, kind)
            )
            {
                Form = name,
            }
        );

    private static Value SubSequence(Frame frame, Value whole, int from, int to)
    {
        var text = whole is Word { IsModelValue: false } word ? word.Text : null;
        var length = text?.Length ?? Items(whole).Length;
        if (from <= to && (from < 1 || to > length))
            throw new TlaException($"a sequence of {length} has no part from {from} to {to}");
        var part = from > to ? ..0 : (from - 1)..to;
        return text is null ? Function.Tuple(Items(whole)[part]) : Text(frame, text[part]);
    }

    private static Word Text(Frame frame, string text)
    {
        frame.Spend(Set.Size(text.Length));
        return frame.Words.String(text);
    }

    private static Value[] Values(Frame frame, Term[] terms)
    {
        var values = new Value[terms.Length];
        for (var k = 0; k < values.Length; k++)
            values[k] = terms[k].Eval(frame);
        return values;
    }

    private static Function FunctionOf(Frame frame, Term term) =>
        term.Eval(frame) is var value && value is Function function ? function : throw new TlaException($"{value.Quoted} is no function");

    private static Value[] Items(Value value) =>
        value is Function { Keys.IsFromOne: true } sequence ? sequence.Values : throw new TlaException($"{value.Quoted} is no sequence");
}
