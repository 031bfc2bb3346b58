using System.Reflection;
using System.Reflection.Emit;

namespace Doorway.Model;

/// <summary>What the functions that a protocol hands to the model may touch.</summary>
internal static class CallbackRules
{
    /// <summary><paramref name="uses"/> are those of all the protocol's code, each method's together and in order.</summary>
    public static void Require(Instance instance, List<Use> uses)
    {
        // An invariant belongs to a protocol object that never runs, whose private variables would keep it true for ever.
        var assigned = uses.Where(use => Assigns(use, uses)).Select(use => Key(use.Member)).ToHashSet();
        foreach (var use in CompiledCode.UsesFrom([.. instance.Invariants.Select(invariant => invariant.Holds.Method), .. instance.Surveys.Select(survey => survey.Value.Method)]))
        {
            if (IsOfAnObject(use.Member) && (assigned.Contains(Key(use.Member)) || IsContainer(((FieldInfo)use.Member).FieldType)))
                throw new ProtocolException(
                    use.Site,
                    $"an invariant reads '{Fingerprint.NameOf((FieldInfo)use.Member)}', which each process can change for itself; mirror it in a ghost variable, or make it an immutable constant");
        }

        // A failed condition must fail again on the same value, or a wait proves no deadlock; and a cluster may try an update many times.
        for (var k = 0; k < uses.Count; k++)
        {
            if (uses[k].Member is not { Name: nameof(Register<bool>.Until) or nameof(Register<bool>.Update) } access
                || access.Module != typeof(Protocol).Module)
                continue;
            var (site, name) = (uses[k], access.Name);
            var function = uses.Take(k).Reverse().TakeWhile(use => use.In == site.In && use.Member.Name != name)
                .FirstOrDefault(use => use.Code == OpCodes.Ldftn).Member;
            foreach (var use in CompiledCode.UsesFrom(function is MethodBase method ? [method] : []))
            {
                if (Assigns(use, uses) || use.Member.Module == typeof(Protocol).Module
                    && use.Member.Name is nameof(Ghost<bool>.Set) or nameof(Ghost<bool>.Copy) or nameof(Label.Mark))
                    throw new ProtocolException(
                        use.Site,
                        $"the function given to {name} changes a variable, a ghost or a label; it may run any number of times, so do that after the await");
            }
        }
    }

    private static (Module, int) Key(MemberInfo member) => (member.Module, member.MetadataToken);

    private static bool IsOfAnObject(MemberInfo member) =>
        member is FieldInfo { IsStatic: false, DeclaringType: { IsValueType: false } owner } && CompiledCode.IsProtocolCode(owner);

    // Filling in an object, or a closure, that the method has just made is no change.
    private static bool Assigns(Use use, List<Use> all) =>
        IsOfAnObject(use.Member) && use.Member is FieldInfo { IsInitOnly: false } field && use.Code == OpCodes.Stfld
        && use.In is not ConstructorInfo && !field.Name.StartsWith("<>", StringComparison.Ordinal)
        && !all.Exists(other => other.In == use.In && other.Code == OpCodes.Newobj && other.Member.DeclaringType!.MetadataToken == field.DeclaringType!.MetadataToken);

    private static bool IsContainer(Type type) => type.IsArray
        ? !typeof(IHandle).IsAssignableFrom(type.GetElementType()) && (!type.GetElementType()!.IsArray || IsContainer(type.GetElementType()!))
        : type is { IsValueType: false, Namespace: "System.Collections.Generic" or "System.Collections" };
}
