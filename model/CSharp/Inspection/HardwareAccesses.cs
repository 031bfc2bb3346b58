using System.Reflection;
using System.Runtime.CompilerServices;

namespace Doorway.Model;

/// <summary>
/// The means by which real threads share a field. Here they would act on the process's own copy of it, and a barrier on nothing, so
/// the verdict would be about another program than the one that its author meant.
/// </summary>
internal static class HardwareAccesses
{
    private const string OwnCopy = "but each process has its own copy of a variable, so no other would see it";

    /// <summary>If the use is one of them, its refusal, with the call that was meant.</summary>
    public static string? WhyForbidden(MemberUse use) =>
        use.Member switch
        {
            FieldInfo field when IsVolatile(field) => $"uses the volatile field '{Fingerprint.NameOf(field)}', {OwnCopy}; "
                + "declare it with setup.Register, and use await register.Read() and await register.Write(value)",
            MethodInfo method when IsOneOfThem(method) && !IsEventAccessor(use.In) => Refusal(method),
            Type type when type == typeof(Interlocked) || type == typeof(Volatile) =>
                $"uses {type.Name}, {OwnCopy}; declare it with setup.Register, and await the register's own calls",
            ConstructorInfo { DeclaringType: { Namespace: "System.Collections.Concurrent" } type } =>
                $"makes a {type.PlainName()}, {OwnCopy}; keep what is shared in registers, or use a plain collection for what is not",
            _ => null,
        };

    private static bool IsVolatile(FieldInfo field) =>
        CompiledCode.IsProtocolCode(field.DeclaringType) && field.GetRequiredCustomModifiers().Contains(typeof(IsVolatile));

    private static bool IsOneOfThem(MethodInfo method) =>
        method.DeclaringType == typeof(Interlocked)
        || method.DeclaringType == typeof(Volatile)
        || method.DeclaringType == typeof(Thread) && method.Name is nameof(Thread.MemoryBarrier) or "VolatileRead" or "VolatileWrite";

    // The compiler adds and removes an event's handlers with a compare-and-swap.
    private static bool IsEventAccessor(MethodBase method) =>
        method.IsSpecialName
        && method.IsDefined(typeof(CompilerGeneratedAttribute))
        && (method.Name.StartsWith("add_", StringComparison.Ordinal) || method.Name.StartsWith("remove_", StringComparison.Ordinal));

    private static string Refusal(MethodInfo method)
    {
        var used = $"uses {method.DeclaringType!.Name}.{method.Name}";
        if (method.Name.Contains("Barrier", StringComparison.Ordinal))
            return $"{used}, which does nothing to registers; use await Fence(), which waits until the others can see all of the process's writes";
        var meant = method.Name switch
        {
            nameof(Interlocked.Read) or "VolatileRead" => "Read()",
            nameof(Volatile.Write) or "VolatileWrite" => "Write(value)",
            nameof(Interlocked.Increment) => "Add(1), which returns the old value",
            nameof(Interlocked.Decrement) => "Add(-1), which returns the old value",
            nameof(Interlocked.Add) => "Add(amount), which returns the old value",
            nameof(Interlocked.Exchange) => "Swap(value)",
            nameof(Interlocked.CompareExchange) => "CompareAndSwap(expected, value), which returns whether it wrote",
            nameof(Interlocked.And) => "Update(old => old & mask)",
            nameof(Interlocked.Or) => "Update(old => old | mask)",
            _ => "Update(change)",
        };
        return $"{used}, {OwnCopy}; declare it with setup.Register, and use await register.{meant}";
    }
}
