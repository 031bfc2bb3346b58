using System.Collections.Immutable;

namespace Doorway.Model.Tests;

/// <summary>The calls on a few items may refute a specification only if it surely is a stack or a queue.</summary>
[Quick]
public class ContainerTests
{
    public static TheoryData<string, bool> Meanings =>
        new()
        {
            { "push", true },
            { "pop", true },
            { "out", true },
            { "pattern", true },
            { "bounded", true },
            { "compare", false },
            { "add", false },
            { "index", false },
            { "contains", false },
            { "local", false },
            { "helper", false },
            { "letters", false },
            { "remove", false },
            { "either", false },
        };

    [Theory]
    [MemberData(nameof(Meanings))]
    public void Only_code_that_never_looks_at_an_item_is_proved_to_move_them(string name, bool isProved)
    {
        var most = name.Length;
        Delegate meaning = name switch
        {
            "push" => (ImmutableStack<int> items, int _, int item) => items.Push(item),
            "pop" => (ImmutableList<int> items, int _) =>
                items.IsEmpty ? (items, (int?)null) : (items.RemoveAt(items.Count - 1), items[^1]),
            "out" => (ImmutableQueue<int> items, int _) => (items.Dequeue(out var first), first),
            "pattern" => (ImmutableList<int> items, int _) => items is [var first, ..] ? (items.RemoveAt(0), first) : (items, -1),
            "bounded" => (ImmutableArray<int> items, int _, int item) => items.Length < most ? (items.Add(item), true) : (items, false),
            "compare" => (ImmutableStack<int> items, int _, int item) => item == 7 ? items : items.Push(item),
            "add" => (ImmutableStack<int> items, int _, int item) => items.Push(item + 1),
            "index" => (ImmutableList<int> items, int _, int item) => items.Insert(item, item),
            "contains" => (ImmutableList<int> items, int _, int item) => items.Contains(item) ? items : items.Add(item),
            "local" => (ImmutableStack<int> items, int _) => items.Pop(out var top) is var rest && top > 0 ? rest : items,
            "helper" => (ImmutableStack<int> items, int _, int item) => items.Push(Math.Abs(item)),
            "letters" => (ImmutableStack<string> items, int _, string item) => item.First() == 'a' ? items.Push(item) : items,
            "remove" => (ImmutableList<int> items, int _, int item) => items.Remove(item),
            _ => (ImmutableList<int> items, int _, int item) => items.RemoveAt(items.IsEmpty ? item : 0),
        };
        Assert.Equal(isProved, DataIndependence.IsProved(meaning));
    }

    // Each history fits its specification, but the calls on the items 1 and 2 alone would not. A last pop then gets an item that never came.
    [Theory]
    [InlineData(typeof(Capsizing), "0 does push 1; 0 does push 2; 0 does push 3; 0 does pop 1; 0 does pop 2")]
    [InlineData(typeof(Superstitious), "0 does push 1; 0 does push 2; 0 does push 13; 0 does pop 1; 0 does pop 2")]
    public void A_specification_that_only_resembles_a_stack_is_not_refuted_by_a_part_of_its_history(Type type, string history)
    {
        var options = new HistoryOptions
        {
            Specification = type == typeof(Capsizing) ? ProtocolClass.Of<Capsizing>() : ProtocolClass.Of<Superstitious>(),
        };
        Report Judge(string brief) =>
            HistoryJudge.Judge([DrawnHistory.SourceOf(Written.AsJson(brief))], options, keepsOrders: false, default).Report;
        Assert.Equal(Verdict.Holds, Judge(history).Verdict);
        Assert.Contains("returned 9", Judge($"{history}; 0 does pop 9").Violation!.Message);
    }

    [Protocol("capsizing")]
    private sealed class Capsizing : ObjectSpecification
    {
        public Capsizing(Setup setup)
            : base(setup)
        {
            var stack = setup.Specify(ImmutableList<int>.Empty);
            stack.Command("push", Any<int>(), (items, _, item) =>
                items.Count == 2 ? ImmutableList<int>.Empty.Add(item).Add(items[1]).Add(items[0]) : items.Add(item)
            );
            stack.Function("pop", Any<int>(), (items, _) => (items.RemoveAt(items.Count - 1), items[^1]));
        }
    }

    [Protocol("superstitious")]
    private sealed class Superstitious : ObjectSpecification
    {
        public Superstitious(Setup setup)
            : base(setup)
        {
            var stack = setup.Specify(ImmutableList<int>.Empty);
            stack.Command("push", Any<int>(), (items, _, item) => item == 13 ? items.Add(item).Reverse() : items.Add(item));
            stack.Function("pop", Any<int>(), (items, _) => (items.RemoveAt(items.Count - 1), items[^1]));
        }
    }
}
