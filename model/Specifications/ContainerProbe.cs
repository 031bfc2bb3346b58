using System.Numerics;

namespace Doorway.Model;

/// <summary>
/// Finds out whether a specification is a stack or a queue, by filling it as far as a history could. It does so with two items, in enough
/// patterns that any two places differ in one of them, and every place has had both. If its meanings only move items about, that proves it
/// for all items.
/// </summary>
internal sealed class ContainerProbe<TState>(SequentialObject<TState> specification, IReadOnlyList<OperationInfo> operations)
    where TState : notnull
{
    /// <summary>States are compared whole, so the probe takes time in the square of this.</summary>
    private const int MostHeld = 3000;

    private readonly List<(TState Next, long Result)> outcomes = [];

    /// <summary>By operation, its role; and the result of a put that finds room, or of any other call that finds no item.</summary>
    private readonly Dictionary<int, (ItemRole Role, long? Usual)> roles = [];

    /// <summary>The <paramref name="intervals"/> of the calls are those under which they are to be ordered.</summary>
    public Container? Probe(IReadOnlyList<LoggedCall<CodedCall, long>> calls, IReadOnlyList<CallInterval> intervals)
    {
        var kinds = calls.Select(call => call.Call).Distinct().ToList();
        if (
            specification.AsksCaller
            || kinds.FindAll(call => operations[call.Operation].Argument != Domain.None) is not [var one, var other, ..] puts
        )
            return null;
        var readers = kinds.Except(puts).ToList();
        var type = operations[one.Operation].Argument.TypeOfValues!;
        bool ReturnsItems(CodedCall call) =>
            operations[call.Operation].Result.TypeOfValues is { } result && (Nullable.GetUnderlyingType(result) ?? result) == type;
        var answer = operations[one.Operation].Result;
        var saysOnlyWhether = answer == Domain.None || answer.TypeOfValues == typeof(bool) && type != typeof(bool);
        if (
            !saysOnlyWhether
            || puts.Exists(put => put.Operation != one.Operation)
            || !readers.TrueForAll(ReturnsItems)
            || Only(specification.Initial, one) is not var (single, accepted)
        )
            return null;
        roles[one.Operation] = (ItemRole.Put, accepted);
        foreach (var reader in readers)
            roles[reader.Operation] = (
                Only(single, reader) is var (next, _) && AreSame(next, single) ? ItemRole.Peek : ItemRole.Take,
                Only(specification.Initial, reader)?.Result
            );
        var uses = UsesOf(calls, [.. puts.Select(put => ItemOf(put))]);

        // A take whose result is that of an empty container may have taken nothing.
        var most = Container.MostHeld(
            from call in Enumerable.Range(0, calls.Count)
            let isPut = calls[call].Call.Operation == one.Operation
            where
                isPut
                || uses[call] is { Role: ItemRole.Take, Item: not null } && calls[call].Result != roles[calls[call].Call.Operation].Usual
            select isPut ? (intervals[call].Begin, 1) : (intervals[call].End, -1)
        );
        var depth = Math.Clamp(most, 2, MostHeld);
        bool Behaves(bool asStack) =>
            Enumerable
                .Range(0, 2 * BitOperations.Log2((uint)depth) + 2)
                .All(pattern =>
                    Fills(
                        asStack,
                        readers,
                        [.. Enumerable.Range(0, depth).Select(place => ((place >> pattern / 2) + pattern) % 2 == 0 ? one : other)]
                    )
                );
        var isStack = Behaves(asStack: true);

        // The proof follows whole items, and an item of any other type has parts that could be taken out of it.
        var isProved =
            most <= MostHeld && (type.IsPrimitive || type.IsEnum || type == typeof(string)) && specification.OnlyMovesItems(roles.Keys);
        return isStack || Behaves(asStack: false) ? new(isStack, isProved, uses) : null;
    }

    /// <summary>Whether it takes these items, up to its capacity, and whether each reader then gets the right one and leaves the right rest.</summary>
    private bool Fills(bool asStack, List<CodedCall> readers, CodedCall[] puts)
    {
        var state = specification.Initial;
        if (!readers.TrueForAll(reader => ChangesNothing(state, reader)))
            return false;

        // The rest is what a take should leave: the state before the last put, or that after all puts but the first.
        var rest = state;
        foreach (var (depth, put) in puts.Index())
        {
            if (Only(state, put) is not var (next, result) || result != roles[put.Operation].Usual)
                return ChangesNothing(state, put);

            if (asStack || depth == 0)
                rest = state;
            else if (Only(rest, put) is var (longer, _))
                rest = longer;
            state = next;
            bool Reads(CodedCall reader) =>
                Only(state, reader) is var (after, item)
                && ItemOf(reader, item) == ItemOf(asStack ? put : puts[0])
                && AreSame(after, roles[reader.Operation].Role == ItemRole.Take ? rest : state);
            if (!readers.TrueForAll(Reads))
                return false;
        }

        return true;
    }

    /// <summary>The result of an empty container counts as an item if some call puts it, as the two cannot then be told apart.</summary>
    private ItemUse[] UsesOf(IReadOnlyList<LoggedCall<CodedCall, long>> calls, HashSet<string?> put)
    {
        Dictionary<string, int> numbers = [];
        int NumberOf(string? item) => numbers.NumberOf(item ?? "");
        ItemUse UseOf(LoggedCall<CodedCall, long> call)
        {
            var (role, usual) = roles[call.Call.Operation];
            return role == ItemRole.Put
                    ? (call.HasReturned && call.Result != usual ? new(ItemRole.Idle) : new(role, NumberOf(ItemOf(call.Call))))
                : !call.HasReturned ? new(role == ItemRole.Take ? role : ItemRole.Idle)
                : call.Result == usual && !put.Contains(ItemOf(call.Call, call.Result)) ? new(ItemRole.FindsEmpty)
                : new(role, NumberOf(ItemOf(call.Call, call.Result)));
        }

        return [.. calls.Select(UseOf)];
    }

    private string? ItemOf(CodedCall put) => operations[put.Operation].Argument.JsonOf(put.Argument);

    private string? ItemOf(CodedCall reader, long result) => result < 0 ? null : operations[reader.Operation].Result.JsonOf(result);

    private bool AreSame(TState one, TState other) => specification.Comparer.Equals(one, other);

    /// <summary>Whether the call must wait, or has one outcome that leaves the state as it is.</summary>
    private bool ChangesNothing(TState state, CodedCall call) =>
        Only(state, call) is var (next, _) ? AreSame(next, state) : outcomes.Count == 0;

    /// <summary>Null unless the call has exactly one outcome.</summary>
    private (TState Next, long Result)? Only(TState state, CodedCall call)
    {
        specification.Apply(state, caller: 0, call, outcomes);
        return outcomes is [var only] ? only : null;
    }
}
