using CsCheck;
using Doorway.Languages.Tla;

namespace Doorway.PlusCal.Tests;

/// <summary>The parser and the evaluator of TLA+, against the same expressions in C#.</summary>
[Quick]
public sealed class ExpressionTests : IDisposable
{
    private readonly Modules modules = new();
    private readonly Specification specification;

    public ExpressionTests() =>
        specification = new(
            new(modules.Write(@"VARIABLE x  Spec == x = 0 /\ [][x' = x]_x")),
            new("M.cfg", "SPECIFICATION Spec"),
            new Dictionary<string, int>(),
            Edition.Current
        );

    [Theory]
    [InlineData(@"<<(-7) \div 2, (-7) % 2, -7 \div 2, 2 ^ 10, 10 - 3 - 2>>", "<<-4, 1, -3, 1024, 5>>")]
    [InlineData(@"[[a |-> <<1, 2>>] EXCEPT !.a[2] = @ + 1, !.b = 0]", "[a |-> <<1, 3>>]")]
    [InlineData(@"[i \in 1..2 |-> i] = <<1, 2>>", "TRUE")]
    [InlineData(@"(0 :> 1) @@ (0 :> 2 @@ 3 :> 4)", "(0 :> 1 @@ 3 :> 4)")]
    [InlineData(@"LET f[n \in Nat] == IF n = 0 THEN 1 ELSE n * f[n - 1] IN f[5]", "120")]
    [InlineData(@"SelectSeq(<<1, 2, 3>>, LAMBDA e : e # 2) \o SubSeq(<<4, 5>>, 2, 1)", "<<1, 3>>")]
    [InlineData(@"<<SubSeq(""abc"", 2, 3), SubSeq(""abc"", 2, 1)>>", @"<<""bc"", """">>")]
    [InlineData(@"{<<a, b>> \in (1..2) \X (1..2) : a < b}", "{<<1, 2>>}")]
    [InlineData(@"<<7>> \in [{1} -> Nat] /\ {5} \in SUBSET (1..100) /\ <<>> \in Seq(Int)", "TRUE")]
    [InlineData(@"CASE 1 > 2 -> 1 [] OTHER -> CHOOSE n \in 1..9 : n > 3", "4")]
    [InlineData("FoldFunction(LAMBDA e, sofar : Append(sofar, e), <<>>, <<1, 2, 3>>)", "<<1, 2, 3>>")]
    [InlineData(
        "<<FoldSet(Cons, <<>>, 1..3), FoldRight(Cons, <<1, 2>>, <<>>), FlattenSeq(<<<<1>>, <<2>>>>)>>",
        "<<<<3, 2, 1>>, <<1, 2>>, <<1, 2>>>>"
    )]
    [InlineData("<<SetToSortSeq(1..3, >), InsertAt(<<1, 3>>, 2, 2), kSubset(2, 1..2)>>", "<<<<3, 2, 1>>, <<1, 2, 3>>, {{1, 2}}>>")]
    public void An_expression_has_its_value(string text, string value) => Assert.Equal(value, Evaluate(text).ToString());

    [Fact]
    public void Random_expressions_have_the_values_that_CSharp_gives_them() => Gen.Int.ForAll(1500, seed =>
        {
            var (text, isTrue) = new RandomExpression(new(seed)).Bulleted(3, 0);
            Assert.True(Evaluate(text) == Truth.Of(isTrue), text);
        });

    [Fact]
    public void A_value_is_read_back_from_its_text_and_from_its_code() => Gen.Int.ForAll(1000, seed =>
        {
            var value = Evaluate(new RandomExpression(new(seed)).Nested(3));
            Assert.Equal(value, Evaluate(value.ToString()));
            Assert.Equal(value, specification.Codes.Decode(specification.Codes.Encode(value)));
        });

    [Fact]
    public void Short_strings_and_model_values_have_hashes_of_their_own()
    {
        var words = new Words(Enumerable.Range('A', 60).Select(letter => $"{(char)letter}")).Mentioned.ToList();
        Assert.Equal(words.Count, words.DistinctBy(word => word.Hash).Count());
    }

    [Fact]
    public void Any_text_gives_a_result_or_a_located_error()
    {
        var outcomes = Enumerable.Range(0, 150).Select(seed => ModuleFuzzer.Try(Modules.Examples, seed)).ToList();
        Assert.All(outcomes, outcome => Assert.Null(outcome.Fault));
        Assert.Equal([false, true], outcomes.Select(outcome => outcome.IsRefused).Distinct().Order());
    }

    public void Dispose() => modules.Dispose();

    private Value Evaluate(string text) =>
        specification.Formulas.ValueOf(specification.Formulas.Compile(specification.InRoot(Parser.ParseExpression("text", text))));

    /// <summary>Texts with their values. They have few parentheses, and any of an operator's spellings.</summary>
    private sealed class RandomExpression(Rng rng)
    {
        public (string Text, bool Value) Bulleted(int depth, int column)
        {
            if (depth == 0 || rng.OneIn(4))
                return Test(2);
            var isAll = rng.OneIn(2);
            var bullet = isAll ? Any(@"/\", "∧") : Any(@"\/", "∨");
            var items = Enumerable.Range(0, 1 + rng.Below(3)).Select(_ => Bulleted(depth - 1, column + bullet.Length + 1)).ToList();
            return (
                string.Join($"\n{new string(' ', column)}", items.Select(item => $"{bullet} {item.Text}")),
                isAll ? items.TrueForAll(item => item.Value) : items.Exists(item => item.Value)
            );
        }

        public string Nested(int depth)
        {
            string Some() => string.Join(", ", Enumerable.Range(0, rng.Below(4)).Select(_ => Nested(depth - 1)));
            return rng.Below(depth == 0 ? 2 : 6) switch
            {
                0 => $"{rng.Below(2000) - 1000}",
                1 => Any("TRUE", "\"x\"", "\"a \\\"b\\\\\""),
                2 => $"{{{Some()}}}",
                3 => $"<<{Some()}>>",
                4 => $"[x |-> {Nested(depth - 1)}, Spec |-> {Nested(depth - 1)}]",
                _ => $"({Nested(depth - 1)} :> {Nested(depth - 1)})",
            };
        }

        private string Any(params string[] spellings) => spellings[rng.Below(spellings.Length)];

        private (string Text, bool Value) Test(int depth)
        {
            var ((a, x), (b, y), (s, some), (t, others)) = (Sum(depth), Sum(depth), Set(depth), Set(depth));
            return rng.Below(7) switch
            {
                0 => ($"{a} {Any("<=", "=<", "≤", @"\leq")} {b}", x <= y),
                1 => ($"{Any("~", "¬", @"\lnot ")}{a} {Any("#", "/=", "≠")} {b}", x == y),
                2 => ($"{a} {Any(@"\in", "∈")} {s}", some.Contains(x)),
                3 => ($"{s} {Any(@"\subseteq", "⊆")} {t}", some.IsSubsetOf(others)),
                4 => ($@"{Any(@"\A", "∀")} i \in {s} : \E j \in {t} : i < j", some.All(i => others.Any(j => i < j))),
                5 => ($"{a} > 3 {Any("=>", "⇒")} {b} > 3", x <= 3 || y > 3),
                _ => ($"{s} = {t}", some.SetEquals(others)),
            };
        }

        private (string Text, int Value) Sum(int depth)
        {
            var ((a, x), (b, y), (c, z), (d, w)) = (Number(depth), Number(depth), Number(depth), Number(depth));
            return rng.Below(3) switch
            {
                0 => ($"{a} + {b} * {c}", x + y * z),
                1 => ($"{a} - {b} - {c} + {d}", x - y - z + w),
                _ => (a, x),
            };
        }

        private (string Text, int Value) Number(int depth)
        {
            var k = 1 + rng.Below(5);
            return rng.Below(depth == 0 ? 1 : 6) switch
            {
                1 when Sum(depth - 1) is var (a, x) => ($"(({a}) % {k})", (x % k + k) % k),
                2 when Sum(depth - 1) is var (a, x) => ($@"(({a}) \div {k})", (int)Math.Floor((double)x / k)),
                3 when Set(depth - 1) is var (s, some) => ($"Cardinality({s})", some.Count),
                4 when (Test(depth - 1), Sum(depth - 1)) is var ((c, isTrue), (a, x)) => ($"(IF {c} THEN {a} ELSE {k})", isTrue ? x : k),
                5 when Sum(depth - 1) is var (a, x) => ($"(LET Twice(n) == n + n IN Twice({a}) * {k})", 2 * x * k),
                _ => ($"{k}", k),
            };
        }

        private (string Text, HashSet<int> Value) Set(int depth)
        {
            var (low, high) = (rng.Below(4), rng.Below(7));
            if (depth == 0)
                return ($"{low}..{high}", [.. Enumerable.Range(low, Math.Max(0, high - low + 1))]);
            var ((s, some), (t, others)) = (Set(depth - 1), Set(depth - 1));
            return rng.Below(5) switch
            {
                0 => ($"({s} {Any(@"\cup", "∪")} {t})", [.. some.Union(others)]),
                1 => ($"({s} {Any(@"\cap", @"\intersect")} {t})", [.. some.Intersect(others)]),
                2 => ($@"({s} \ {t})", [.. some.Except(others)]),
                3 => ($@"{{e \in {s} : e > {low}}}", [.. some.Where(e => e > low)]),
                _ => ($@"{{e + f : e \in {s}, f \in {t}}}", [.. some.SelectMany(_ => others, (e, f) => e + f)]),
            };
        }
    }
}
