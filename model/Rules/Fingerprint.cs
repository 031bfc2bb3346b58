using System.Collections.Concurrent;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Doorway.Model;

/// <summary>Spells out everything that is reachable from some objects. Equal spellings mean equal structure: nothing is hashed.</summary>
internal sealed class Fingerprint
{
    private const long Null = 0;
    private const long SeenBefore = 1;

    private static readonly ConcurrentDictionary<Type, FieldInfo[]?> FieldsByType = [];

    private readonly List<long> spelling = [];
    private readonly Dictionary<object, int> seen = new(ReferenceEqualityComparer.Instance);
    private readonly Stack<(object? Value, bool IsInline, FieldInfo? Field)> left = [];

    /// <exception cref="ProtocolException">Something cannot be compared; the message starts with <paramref name="site"/>.</exception>
    public long[] Of(IEnumerable<object?> roots, Site site)
    {
        spelling.Clear();
        seen.Clear();
        left.Clear();
        foreach (var root in roots)
            left.Push((root, root is ValueType, null));
        while (left.TryPop(out var next))
        {
            if (Spell(next.Value, next.IsInline))
                continue;
            throw new ProtocolException(
                site,
                $"{Describe(next.Field)} holds a {next.Value!.GetType().Name}, which cannot be compared; "
                    + "keep plain data in variables that live across an await"
            );
        }

        return [.. spelling];
    }

    public long[] Of(Process process) => Of(process.LocalState(), process.LastSite);

    /// <summary>A field as its author named it: the compiler turns locals and properties into fields like <c>&lt;j&gt;5__2</c>.</summary>
    public static string NameOf(FieldInfo field) =>
        field.Name is ['<', .. var rest] && rest.IndexOf('>') is > 0 and var end ? rest[..end] : field.Name;

    /// <summary>The fields that make up a value of the type, or null if they do not tell all.</summary>
    public static FieldInfo[]? Fields(Type type) => FieldsByType.GetOrAdd(type, FindFields);

    private static FieldInfo[]? FindFields(Type type)
    {
        Type[] opaque =
        [
            typeof(nint),
            typeof(nuint),
            typeof(Pointer),
            typeof(Task),
            typeof(Thread),
            typeof(SafeHandle),
            typeof(Stream),
            typeof(TextWriter),
            typeof(WaitHandle),
        ];
        if (
            Array.Exists(opaque, each => each.IsAssignableFrom(type))
            || type.IsValueType && (type.IsDefined(typeof(InlineArrayAttribute)) || type.IsDefined(typeof(UnsafeValueTypeAttribute)))
        )
            return null;
        List<FieldInfo> fields = [];
        for (var level = type; level is not null; level = level.BaseType)
            fields.AddRange(
                level.GetFields(BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DeclaredOnly)
            );

        // A collection counts its changes, which would make every state a new one, and an iterator notes the thread that made it.
        var isPlatforms = !CompiledCode.IsProtocolCode(type);
        bool IsNoise(string name) => name == "<>l__initialThreadId" || isPlatforms && name is "_version" or "version" or "_threadId";
        return [.. fields.Where(field => !typeof(IMachinery).IsAssignableFrom(field.FieldType) && !IsNoise(field.Name))];
    }

    public static bool IsImmutableCollection(Type type) => type is { Namespace: "System.Collections.Immutable", IsNested: false };

    private static string Describe(FieldInfo? field) => field is null ? "the process" : $"the variable '{NameOf(field)}'";

    private static long? Scalar(object value) =>
        Type.GetTypeCode(value.GetType()) switch
        {
            TypeCode.UInt64 => (long)Convert.ToUInt64(value),
            TypeCode.Char => (char)value,
            TypeCode.Single or TypeCode.Double => BitConverter.DoubleToInt64Bits(Convert.ToDouble(value)),
            >= TypeCode.Boolean and <= TypeCode.Int64 => Convert.ToInt64(value),
            _ => value switch
            {
                IHandle handle => handle.Identity,
                Domain domain => domain.Size,
                Slot slot => slot.Id,
                Type type => type.TypeHandle.Value,
                IMachinery => 0,
                _ => null,
            },
        };

    private bool Spell(object? value, bool isInline)
    {
        if (value is null)
        {
            spelling.Add(Null);
            return true;
        }

        var (type, scalar) = (value.GetType(), Scalar(value));
        if (scalar is null && !isInline && value is not string && !seen.TryAdd(value, seen.Count))
        {
            spelling.AddRange(SeenBefore, seen[value]);
            return true;
        }

        spelling.Add(type.TypeHandle.Value);
        if (scalar is { } number)
            spelling.Add(number);
        else if (value is string text)
            spelling.AddRange([text.Length, .. text.Select(letter => (long)letter)]);
        else if (value is Array array)
        {
            for (var dimension = 0; dimension < array.Rank; dimension++)
                spelling.Add(array.GetLength(dimension));
            foreach (var element in array)
                left.Push((element, type.GetElementType()!.IsValueType, null));
        }
        else if (
            IsImmutableCollection(type)
            && value is System.Collections.IEnumerable items
            && !(type.IsValueType && value.Equals(Activator.CreateInstance(type)))
        )
        {
            // By their elements: equal ones can differ in shape.
            var before = left.Count;
            foreach (var item in items)
                left.Push((item, item is ValueType, null));
            spelling.Add(left.Count - before);
        }
        else if (value is Delegate callback)
        {
            foreach (var each in Delegate.EnumerateInvocationList(callback))
            {
                spelling.Add(each.Method.MethodHandle.Value);
                left.Push((each.Target, false, null));
            }

            spelling.Add(Null);
        }
        else if (Fields(type) is { } fields)
        {
            foreach (var field in fields)
                left.Push((field.GetValue(value), field.FieldType.IsValueType, field));
        }
        else
            return false;
        return true;
    }
}
