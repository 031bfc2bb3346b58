using System.Reflection;
using System.Reflection.Emit;
using System.Runtime.CompilerServices;

namespace Doorway.Model;

/// <summary>
/// Finds code that may ask whether two strings are one object. For any other, only their letters count. That matters, because .NET
/// keeps some strings for a while and then makes them anew, so that which of them are one object can differ between replays.
/// </summary>
internal static class TextComparisons
{
    public static bool AsksIdentity(MemberUse use) =>
        IsComparison(use.Code)
        || use.Member is MethodBase { DeclaringType: { } type } method
            && !CompiledCode.IsProtocolCode(type)
            && (
                method.Name is nameof(ReferenceEquals) or nameof(string.Intern) or nameof(string.IsInterned) or nameof(Unsafe.AreSame)
                || type.PlainName() is nameof(ReferenceEqualityComparer) or nameof(ReadOnlyMemory<>)
                || type == typeof(MemoryExtensions) && method.Name == nameof(MemoryExtensions.Overlaps)
                || type.PlainName() == nameof(ReadOnlySpan<>) && method.Name is "op_Equality" or "op_Inequality"
            );

    /// <summary>These instructions compare numbers and references alike.</summary>
    public static bool IsComparison(OpCode code) =>
        code == OpCodes.Ceq || code == OpCodes.Beq || code == OpCodes.Beq_S || code == OpCodes.Bne_Un || code == OpCodes.Bne_Un_S;

    /// <summary>Whether the second operand of a comparison may be a string, going by the instruction before it.</summary>
    /// <param name="before">That instruction.</param>
    /// <param name="type">The type of the variable or member that it names, if any.</param>
    /// <param name="isJoin">Whether a jump leads to the comparison too, with any reference where this instruction has one.</param>
    public static bool MayBeText(OpCode before, Type? type, bool isJoin)
    {
        if (before == OpCodes.Ldnull)
            return isJoin;
        if (before.StackBehaviourPush == StackBehaviour.Push0 || before == OpCodes.Dup)
            return true;
        if (type is null)
            return before.StackBehaviourPush is StackBehaviour.Pushref or StackBehaviour.Varpush;
        var isReference = !type.IsValueType || before == OpCodes.Box || before == OpCodes.Isinst;
        return type == typeof(void) || type.IsGenericParameter || type.IsAssignableFrom(typeof(string)) || isReference && isJoin;
    }
}
