using System.Reflection;
using System.Reflection.Emit;
using System.Reflection.Metadata.Ecma335;
using System.Reflection.PortableExecutable;
using System.Runtime.CompilerServices;

namespace Doorway.Model;

/// <summary>A field or method that some compiled code mentions.</summary>
internal readonly record struct Use(MemberInfo Member, OpCode Code, MethodBase In, int Offset)
{
    public Site Site => CompiledCode.SiteOf(In, Offset);
}

/// <summary>Reads compiled protocol code, which is never changed, for what it mentions and where.</summary>
internal static class CompiledCode
{
    private const BindingFlags Own = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DeclaredOnly;

    private static readonly Dictionary<int, OpCode> Codes = ReadCodes();

    /// <summary>Whether a type is the user's or a built-in protocol's, and not the model's or the platform's.</summary>
    public static bool IsProtocolCode(Type? type) =>
        type is not null
        && type.Assembly != typeof(Protocol).Assembly
        && !type.Assembly.FullName!.StartsWith("System.", StringComparison.Ordinal);

    /// <summary>The overrides of a type: what can run once it is created.</summary>
    public static IEnumerable<MethodBase> EntryPoints(Type type)
    {
        for (var level = type; IsProtocolCode(level); level = level.BaseType!)
            foreach (var method in level.GetMethods(Own))
                if (method.IsVirtual)
                    yield return method;
    }

    /// <summary>Every use in <paramref name="roots"/>, and in the protocol code that they can reach.</summary>
    public static IEnumerable<Use> UsesFrom(IEnumerable<MethodBase> roots)
    {
        var left = new Stack<MethodBase>(roots);
        for (HashSet<(Module, int)> read = []; left.TryPop(out var method); )
        {
            if (!IsProtocolCode(method.DeclaringType) || !read.Add((method.Module, method.MetadataToken)))
                continue;
            if (method.GetCustomAttribute<StateMachineAttribute>() is { StateMachineType: var machine })
                foreach (var entry in EntryPoints(machine))
                    left.Push(entry);
            foreach (var use in UsesIn(method))
            {
                yield return use;
                if (use.Member is MethodBase callee)
                    left.Push(callee);
                if (use.Code != OpCodes.Newobj)
                    continue;
                foreach (var entry in EntryPoints(use.Member.DeclaringType!))
                    left.Push(entry);
            }
        }
    }

    /// <summary>The source line of an instruction, if the assembly's symbols can be found.</summary>
    public static Site SiteOf(MethodBase method, int offset)
    {
        var path = method.Module.Assembly.Location;
        if (!File.Exists(path))
            return default;
        using var image = new PEReader(File.OpenRead(path));
        if (!image.TryOpenAssociatedPortablePdb(path, file => File.Exists(file) ? File.OpenRead(file) : null, out var symbols, out _))
            return default;
        using (symbols)
        {
            var reader = symbols!.GetMetadataReader();
            var points = reader
                .GetMethodDebugInformation(MetadataTokens.MethodDefinitionHandle(method.MetadataToken))
                .GetSequencePoints()
                .Where(point => !point.IsHidden)
                .ToList();
            if (points.Count == 0)
                return default;
            var found = points.LastOrDefault(point => point.Offset <= offset, points[0]);
            return new(reader.GetString(reader.GetDocument(found.Document).Name), found.StartLine);
        }
    }

    private static IEnumerable<Use> UsesIn(MethodBase method)
    {
        var il = method.GetMethodBody()?.GetILAsByteArray() ?? [];
        var (ofType, ofMethod) = (
            method.DeclaringType!.GetGenericArguments(),
            method.IsGenericMethod ? method.GetGenericArguments() : null
        );
        for (var offset = 0; offset < il.Length; )
        {
            var code = Codes[il[offset] == 0xFE ? 0xFE00 | il[offset + 1] : il[offset]];
            var operand = offset + code.Size;
            if (code.OperandType is OperandType.InlineField or OperandType.InlineMethod)
                yield return new(method.Module.ResolveMember(BitConverter.ToInt32(il, operand), ofType, ofMethod)!, code, method, offset);
            offset =
                operand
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
    }

    private static Dictionary<int, OpCode> ReadCodes()
    {
        Dictionary<int, OpCode> codes = [];
        foreach (var field in typeof(OpCodes).GetFields())
            if (field.GetValue(null) is OpCode code)
                codes[(ushort)code.Value] = code;
        return codes;
    }
}
