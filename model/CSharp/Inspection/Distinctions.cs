using System.Reflection;
using System.Reflection.Emit;
using System.Runtime.InteropServices;

namespace Doorway.Model;

/// <summary>What one protocol's code can tell apart in values that have the same contents, and share their objects alike.</summary>
/// <param name="Constants">The objects that it can know by reference.</param>
/// <param name="SeesLayout">
/// Whether it can see how a list, a stack or a queue keeps its items: its spare room, or the shape of its tree. Where an exception
/// came from goes with that. Few protocols can, and for the others it would only multiply the states.
/// </param>
/// <param name="ComparesTexts">Whether it may ask if two strings are one object.</param>
internal sealed record Distinctions(ConstantObjects Constants, bool SeesLayout, bool ComparesTexts)
{
    public static Distinctions Of(CodeSummary summary, ConstantObjects constants) =>
        new(constants, summary.SeesLayout, summary.ComparesTexts);

    public static bool CanSeeLayout(List<MemberUse> uses) => uses.Where((use, k) => ShowsLayout(use, k > 0 ? uses[k - 1] : null)).Any();

    private static bool ShowsLayout(MemberUse use, MemberUse? before)
    {
        if (use.Member is not MethodInfo { DeclaringType: { } type } method || CompiledCode.IsProtocolCode(type))
            return false;
        if (type == typeof(CollectionsMarshal))
            return method.Name switch
            {
                nameof(CollectionsMarshal.SetCount) => !FillsNewList(before),

                // A span stays on the old array when the list outgrows it. The compiler takes one to fill a list that it has just sized.
                nameof(CollectionsMarshal.AsSpan) => before?.Member?.Name != nameof(CollectionsMarshal.SetCount),
                _ => false,
            };
        if (type.IsAssignableTo(typeof(Exception)))
            return method.Name is "get_Source" or "get_StackTrace" or "get_TargetSite";
        if (type.IsAssignableTo(typeof(MemberInfo)))
            return method.Name
                is nameof(FieldInfo.GetValue)
                    or nameof(MethodBase.Invoke)
                    or nameof(MethodInfo.CreateDelegate)
                    or nameof(Type.InvokeMember);
        if (type.Namespace?.StartsWith("System.Collections", StringComparison.Ordinal) != true)
            return false;

        // Among equal items, a binary search of a tree finds the one that is nearest to the root.
        return method.Name is "get_Capacity" or nameof(List<>.EnsureCapacity)
            || method.Name == nameof(List<>.BinarySearch) && type.PlainName() != nameof(List<>) && !type.IsValueType;
    }

    // SetCount can bring back items that were removed. The compiler calls it for a collection expression, on a list that has had none.
    private static bool FillsNewList(MemberUse? before) =>
        before is { Member.DeclaringType: { } type } && before.Code == OpCodes.Newobj && type.PlainName() == nameof(List<>);
}
