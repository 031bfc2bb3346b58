using System.Collections.Immutable;
using System.Reflection;
using System.Reflection.Emit;

namespace Doorway.Model;

/// <summary>
/// Proves that the meaning of an operation only moves items about, and never looks at one. Then it does with any items what it does with
/// two, as Wolper shows in "Expressing Interesting Properties of Programs in Propositional Temporal Logic". The proof follows the code's
/// operand stack: whatever may hold an item can only be copied, or be handed to one of a few known methods. Any other code fails it.
/// </summary>
internal sealed class DataIndependence
{
    private static readonly Type[] Collections =
    [
        typeof(ImmutableStack<>),
        typeof(ImmutableQueue<>),
        typeof(ImmutableList<>),
        typeof(ImmutableArray<>),
    ];
    private static readonly string[] Moves =
    [
        "Push",
        "Pop",
        "Peek",
        "Enqueue",
        "Dequeue",
        "Add",
        "Insert",
        "RemoveAt",
        "get_Item",
        "GetRange",
        "Slice",
        "First",
        "Last",
    ];
    private static readonly string[] Measures = ["get_IsEmpty", "get_Count", "get_Length", "Any", "Count"];

    private readonly MethodInfo method;
    private readonly byte[] il;

    /// <summary>The types of the arguments, and after them of the locals.</summary>
    private readonly Type[] variables;
    private readonly int firstLocal;
    private readonly HashSet<int> withItems;
    private readonly Dictionary<int, Operand[]> stacksAtTargets = [];
    private List<Operand> stack = [];

    private DataIndependence(MethodInfo method, MethodBody body)
    {
        (this.method, il) = (method, body.GetILAsByteArray()!);
        var parameters = method.GetParameters().Select(parameter => parameter.ParameterType);
        var state = method.IsStatic ? 0 : 1;
        firstLocal = state + method.GetParameters().Length;
        variables =
        [
            .. method.IsStatic ? parameters : parameters.Prepend(typeof(object)),
            .. body.LocalVariables.Select(local => local.LocalType),
        ];
        withItems = state + 2 < firstLocal ? [state, state + 2] : [state];
    }

    /// <summary>What may be on the operand stack, from the harmless to the least known.</summary>
    private enum Operand
    {
        /// <summary>It does not depend on what the items are.</summary>
        Plain,
        Collection,
        Items,
    }

    /// <summary>For a function of a state, a process and perhaps an argument.</summary>
    public static bool IsProved(Delegate meaning)
    {
        if (Instructions.BodyOf(meaning) is not { ExceptionHandlingClauses.Count: 0 } body)
            return false;
        var proof = new DataIndependence(meaning.Method, body);
        for (var known = -1; known < proof.withItems.Count; )
        {
            known = proof.withItems.Count;
            if (!proof.FollowAll())
                return false;
        }

        return true;
    }

    private static bool IsCollection(Type type) => type.IsGenericType && Collections.Contains(type.GetGenericTypeDefinition());

    /// <summary>The name of a stack behaviour lists its operands, as <c>Popi_pop1</c> does.</summary>
    private static int CountOf(StackBehaviour behaviour) =>
        behaviour is StackBehaviour.Pop0 or StackBehaviour.Push0 ? 0 : $"{behaviour}".Split('_').Length;

    // A string is a sequence too, and to count its letters would be to look at it.
    private static bool IsKnown(MethodBase called) =>
        called is ConstructorInfo
            ? called.DeclaringType is { IsValueType: true, IsGenericType: true, Namespace: "System", Name: "Nullable`1" or "ValueTuple`2" }
            : (Moves.Contains(called.Name) || Measures.Contains(called.Name))
                && (
                    IsCollection(called.DeclaringType!)
                    || (called.DeclaringType == typeof(Enumerable) || called.DeclaringType == typeof(ImmutableArrayExtensions))
                        && called.GetParameters().Length == 1
                        && called.GetGenericArguments()[0] != typeof(char)
                );

    private bool FollowAll()
    {
        stack = [];
        stacksAtTargets.Clear();
        var fallsThrough = true;
        for (var offset = 0; offset < il.Length; offset = Instructions.After(il, offset))
        {
            if (stacksAtTargets.TryGetValue(offset, out var jumped))
                stack = [.. fallsThrough ? Joined(jumped) : jumped];
            else if (!fallsThrough)
                stack = [];
            var code = Instructions.CodeAt(il, offset);
            if (!Follow(code, offset) || !NoteJump(code, offset))
                return false;
            fallsThrough = code.FlowControl is not (FlowControl.Branch or FlowControl.Return or FlowControl.Throw);
        }

        return true;
    }

    private bool Follow(OpCode code, int offset)
    {
        var name = code.Name!.Split('.')[0];
        switch (name)
        {
            case "ldarg" or "ldloc" or "ldarga" or "ldloca" or "starg" or "stloc":
                Access(name, VariableOf(code, offset));
                return true;
            case "call" or "callvirt" or "newobj":
                var token = BitConverter.ToInt32(il, offset + code.Size);
                return Call(
                    method.Module.ResolveMethod(
                        token,
                        method.DeclaringType!.GetGenericArguments(),
                        method.IsGenericMethod ? method.GetGenericArguments() : null
                    )!,
                    name == "newobj"
                );
            case "dup":
                stack.Add(stack[^1]);
                return true;
            case "ldfld" or "ldflda":
                stack.Add(Pop(1)[0] == Operand.Plain ? Operand.Plain : Operand.Items);
                return true;
            case "pop" or "initobj" or "ret":
                Pop(1);
                return true;
            case "brtrue" or "brfalse":
                return Pop(1)[0] != Operand.Items;
            case "calli" or "jmp" or "switch":
                return false;
            default:
                var isPlain = Array.TrueForAll(Pop(CountOf(code.StackBehaviourPop)), operand => operand == Operand.Plain);
                stack.AddRange(Enumerable.Repeat(Operand.Plain, CountOf(code.StackBehaviourPush)));
                return isPlain;
        }
    }

    // Anything may be stored through an address, so a variable whose address is taken counts as holding items.
    private void Access(string instruction, int variable)
    {
        var isStore = instruction[0] == 's';
        if (isStore ? Pop(1)[0] != Operand.Plain : instruction[^1] == 'a')
            withItems.Add(variable);
        if (!isStore)
            stack.Add(
                !withItems.Contains(variable) ? Operand.Plain
                : IsCollection(variables[variable]) ? Operand.Collection
                : Operand.Items
            );
    }

    private bool Call(MethodBase called, bool makesObject)
    {
        var operands = Pop(called.GetParameters().Length + (called.IsStatic || makesObject ? 0 : 1));
        var isPlain = Array.TrueForAll(operands, operand => operand == Operand.Plain);
        if (makesObject || called is MethodInfo function && function.ReturnType != typeof(void))
            stack.Add(isPlain || Measures.Contains(called.Name) ? Operand.Plain : Operand.Items);
        if (isPlain || !IsKnown(called))
            return isPlain;

        // An index must not come from an item, and an item must not be stored through an address that is taken for plain.
        var declared = called.Module.ResolveMethod(called.MetadataToken)!.GetParameters().Select(parameter => parameter.ParameterType);
        return (called is not ConstructorInfo || makesObject || operands[0] != Operand.Plain)
            && declared
                .Zip(operands[^called.GetParameters().Length..])
                .All(each => each.Second == Operand.Plain ? !each.First.IsByRef : each.First != typeof(int));
    }

    private bool NoteJump(OpCode code, int offset)
    {
        if (code.FlowControl is not (FlowControl.Branch or FlowControl.Cond_Branch))
            return true;
        var distance =
            code.OperandType == OperandType.ShortInlineBrTarget
                ? (sbyte)il[offset + code.Size]
                : BitConverter.ToInt32(il, offset + code.Size);
        var target = Instructions.After(il, offset) + distance;
        stacksAtTargets[target] = stacksAtTargets.TryGetValue(target, out var other) ? Joined(other) : [.. stack];
        return target > offset || stack.Count == 0;
    }

    private Operand[] Joined(Operand[] other) => [.. stack.Zip(other, (mine, theirs) => mine > theirs ? mine : theirs)];

    private int VariableOf(OpCode code, int offset) =>
        (code.Name!.Contains("loc") ? firstLocal : 0)
        + code.OperandType switch
        {
            OperandType.InlineNone => code.Name[^1] - '0',
            OperandType.ShortInlineVar => il[offset + code.Size],
            _ => BitConverter.ToUInt16(il, offset + code.Size),
        };

    private Operand[] Pop(int count)
    {
        Operand[] top = [.. stack[^count..]];
        stack.RemoveRange(stack.Count - count, count);
        return top;
    }
}
