using System.Reflection;
using System.Reflection.Emit;

namespace Doorway.Model;

/// <summary>What the functions that a protocol hands to the model may touch.</summary>
internal static class CallbackRules
{
    /// <summary><paramref name="uses"/> are those of all the protocol's code, each method's together and in order.</summary>
    public static void Require(Instance instance, List<Use> uses)
    {
        RequireInvariantsOfSharedState(instance, uses);
        RequirePureCallbacks(uses);
    }

    // An invariant belongs to a protocol object that never runs, whose private variables would keep it true for ever.
    private static void RequireInvariantsOfSharedState(Instance instance, List<Use> uses)
    {
        var assigned = uses.Where(use => Assigns(use, uses)).Select(use => Key(use.Member)).ToHashSet();
        var functions = instance.Invariants.Select(each => each.Holds.Method).Concat(instance.Surveys.Select(each => each.Value.Method));
        foreach (var use in CompiledCode.UsesFrom(functions))
        {
            if (use.Member is FieldInfo field && IsOfAnObject(field) && (assigned.Contains(Key(field)) || IsContainer(field.FieldType)))
                throw new ProtocolException(
                    use.Site,
                    $"an invariant reads '{Fingerprint.NameOf(field)}', which each process can change for itself; "
                        + "mirror it in a ghost variable, or make it an immutable constant"
                );
        }
    }

    // A failed condition must fail again on the same value, or a wait proves no deadlock; and a cluster may try an update many times.
    private static void RequirePureCallbacks(List<Use> uses)
    {
        foreach (var (k, call) in uses.Index())
        {
            if (!Calls(call, nameof(Register<>.Until), nameof(Register<>.Update)))
                continue;

            // A lambda written in the call is the last function loaded before it. One that comes from a variable or a field is missed.
            var arguments = uses.Take(k).Reverse().TakeWhile(use => use.In == call.In && use.Member.Name != call.Member.Name);
            if (arguments.FirstOrDefault(use => use.Code == OpCodes.Ldftn).Member is not MethodBase function)
                continue;
            foreach (var use in CompiledCode.UsesFrom([function]))
            {
                if (Assigns(use, uses) || Calls(use, nameof(Ghost<>.Set), nameof(Ghost<>.Copy), nameof(Label.Mark)))
                    throw new ProtocolException(
                        use.Site,
                        $"the function given to {call.Member.Name} changes a variable, a ghost or a label; "
                            + "it may run any number of times, so do that after the await"
                    );
            }
        }
    }

    private static bool Calls(Use use, params ReadOnlySpan<string> methodsOfTheModel) =>
        use.Member.Module == typeof(Protocol).Module && methodsOfTheModel.Contains(use.Member.Name);

    private static (Module, int) Key(MemberInfo member) => (member.Module, member.MetadataToken);

    private static bool IsOfAnObject(MemberInfo member) =>
        member is FieldInfo { IsStatic: false, DeclaringType: { IsValueType: false } owner } && CompiledCode.IsProtocolCode(owner);

    // Filling in an object, or a closure, that the method has just made is no change.
    private static bool Assigns(Use use, List<Use> all) =>
        IsOfAnObject(use.Member)
        && use.Member is FieldInfo { IsInitOnly: false } field
        && use.Code == OpCodes.Stfld
        && use.In is not ConstructorInfo
        && !field.Name.StartsWith("<>", StringComparison.Ordinal)
        && !all.Exists(other =>
            other.In == use.In
            && other.Code == OpCodes.Newobj
            && other.Member.DeclaringType!.MetadataToken == field.DeclaringType!.MetadataToken
        );

    private static bool IsContainer(Type type) =>
        type.IsArray
            ? !typeof(IHandle).IsAssignableFrom(type.GetElementType())
                && (!type.GetElementType()!.IsArray || IsContainer(type.GetElementType()!))
            : type is { IsValueType: false, Namespace: "System.Collections.Generic" or "System.Collections" };
}
