using System.Reflection;
using System.Reflection.Emit;

namespace Doorway.Model;

/// <summary>Decodes the intermediate language of one method.</summary>
internal static class Instructions
{
    private static readonly Dictionary<int, OpCode> Codes = ReadCodes();

    public static List<MemberUse> Decode(MethodBase method)
    {
        List<MemberUse> uses = [];
        var body = method.GetMethodBody();
        var il = body?.GetILAsByteArray() ?? [];
        var ofType = method.DeclaringType!.GetGenericArguments();
        var ofMethod = method.IsGenericMethod ? method.GetGenericArguments() : null;
        var last = -1;
        var beforeLast = -1;
        HashSet<int> jumpedTo = [];
        for (var offset = 0; offset < il.Length; )
        {
            var code = CodeAt(il, offset);
            var operand = offset + code.Size;
            if (code.OperandType is OperandType.InlineField or OperandType.InlineMethod or OperandType.InlineType or OperandType.InlineTok)
            {
                var member = method.Module.ResolveMember(BitConverter.ToInt32(il, operand), ofType, ofMethod);
                var isCall = member is MethodBase && last >= 0;
                uses.Add(
                    new(member, code, method, offset)
                    {
                        Operand =
                            !isCall ? null
                            : uses is [.., var before] && before.Offset == last ? TypeOf(before.Member)
                            : LocalAt(body!, il, last),
                        Caller =
                            isCall && beforeLast >= 0 && CodeAt(il, beforeLast) == OpCodes.Ldstr && NumberAt(il, last) is { } line
                                ? (method.Module.ResolveString(BitConverter.ToInt32(il, beforeLast + 1)), line)
                                : null,
                    }
                );
            }
            else if (code.Name!.StartsWith("stind", StringComparison.Ordinal) || code.Name.StartsWith("stelem", StringComparison.Ordinal))
                uses.Add(new(null, code, method, offset));
            else if (TextComparisons.IsComparison(code))
            {
                var type =
                    uses is [.., var before] && before.Offset == last
                        ? TypeOf(before.Member)
                        : LocalAt(body!, il, last) ?? ArgumentAt(method, il, last);
                if (TextComparisons.MayBeText(CodeAt(il, last), type, jumpedTo.Contains(offset)))
                    uses.Add(new(typeof(string), code, method, offset));
            }

            if (code.OperandType == OperandType.ShortInlineBrTarget)
                jumpedTo.Add(operand + 1 + (sbyte)il[operand]);
            else if (code.OperandType == OperandType.InlineBrTarget)
                jumpedTo.Add(operand + 4 + BitConverter.ToInt32(il, operand));
            beforeLast = last;
            last = offset;
            offset = After(il, offset);
        }

        return uses;
    }

    /// <summary>Whether a function may look at one of its parameters, counted from 0. It is true wherever the code does not show.</summary>
    public static bool MayUseParameter(Delegate function, int parameter)
    {
        if (BodyOf(function)?.GetILAsByteArray() is not { } il)
            return true;
        var argument = function.Method.IsStatic ? parameter : parameter + 1;
        for (var offset = 0; offset < il.Length; offset = After(il, offset))
        {
            var code = CodeAt(il, offset);
            var takesAddress = code == OpCodes.Ldarga || code == OpCodes.Ldarga_S && il[offset + 1] == argument;
            if (takesAddress || code == OpCodes.Jmp || IndexAt(il, offset, OpCodes.Ldarg_0, OpCodes.Ldarg_S, OpCodes.Ldarg) == argument)
                return true;
        }

        return false;
    }

    /// <summary>The code of a function that is one method, with the same parameters; or else null.</summary>
    public static MethodBody? BodyOf(Delegate function) =>
        function is { HasSingleTarget: true, Method: not DynamicMethod and var method } && method.IsStatic == function.Target is null
            ? method.GetMethodBody()
            : null;

    /// <summary>Where the next instruction begins.</summary>
    public static int After(byte[] il, int offset)
    {
        var code = CodeAt(il, offset);
        var operand = offset + code.Size;
        return operand
            + code.OperandType switch
            {
                OperandType.InlineNone => 0,
                OperandType.ShortInlineBrTarget or OperandType.ShortInlineI or OperandType.ShortInlineVar => 1,
                OperandType.InlineVar => 2,
                OperandType.InlineI8 or OperandType.InlineR => 8,
                OperandType.InlineSwitch => 4 + 4 * BitConverter.ToInt32(il, operand),
                _ => 4,
            };
    }

    public static OpCode CodeAt(byte[] il, int offset) => Codes[il[offset] == 0xFE ? 0xFE00 | il[offset + 1] : il[offset]];

    private static Type? TypeOf(MemberInfo? member) =>
        member switch
        {
            FieldInfo field => field.FieldType,
            MethodInfo method => method.ReturnType,
            ConstructorInfo constructor => constructor.DeclaringType,
            _ => member as Type,
        };

    private static Type? LocalAt(MethodBody body, byte[] il, int offset) =>
        IndexAt(il, offset, OpCodes.Ldloc_0, OpCodes.Ldloc_S, OpCodes.Ldloc) is { } local ? body.LocalVariables[local].LocalType : null;

    private static Type? ArgumentAt(MethodBase method, byte[] il, int offset)
    {
        if (IndexAt(il, offset, OpCodes.Ldarg_0, OpCodes.Ldarg_S, OpCodes.Ldarg) is not { } argument)
            return null;
        var parameter = method.IsStatic ? argument : argument - 1;
        return parameter < 0 ? method.DeclaringType : method.GetParameters()[parameter].ParameterType;
    }

    // A load has four forms with the index built in, one with a byte for it, and one with two.
    private static int? IndexAt(byte[] il, int offset, OpCode first, OpCode narrow, OpCode wide) =>
        il[offset] - first.Value is >= 0 and < 4 and var low ? low
        : il[offset] == narrow.Value ? il[offset + 1]
        : CodeAt(il, offset) == wide ? BitConverter.ToUInt16(il, offset + wide.Size)
        : null;

    private static int? NumberAt(byte[] il, int offset) =>
        il[offset] - OpCodes.Ldc_I4_0.Value is >= 0 and <= 8 and var low ? low
        : il[offset] == OpCodes.Ldc_I4_S.Value ? il[offset + 1]
        : il[offset] == OpCodes.Ldc_I4.Value ? BitConverter.ToInt32(il, offset + 1)
        : null;

    private static Dictionary<int, OpCode> ReadCodes()
    {
        Dictionary<int, OpCode> codes = [];
        foreach (var field in typeof(OpCodes).GetFields())
            if (field.GetValue(null) is OpCode code)
                codes[(ushort)code.Value] = code;
        return codes;
    }
}
