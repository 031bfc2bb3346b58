using System.Collections;
using System.Reflection;
using System.Runtime.InteropServices;

namespace Doorway.Model;

/// <summary>
/// Spells out everything that is reachable from some objects. Equal spellings mean the same types, the same bits, and objects that are
/// shared in the same way. Nothing is hashed, and no <c>Equals</c> is asked.
/// </summary>
internal sealed class Fingerprint
{
    private const long Null = 0;
    private const long SeenBefore = 1;

    private readonly List<long> spelling = [];
    private readonly Dictionary<object, int> seen = new(ReferenceEqualityComparer.Instance);
    private readonly Stack<(object? Value, bool IsInline, FieldInfo? Field)> left = [];

    /// <summary>If set, this collects each part, with the position of its spelling.</summary>
    private List<Part>? parts;

    /// <summary>Whether what cannot be compared is passed over.</summary>
    public bool IsLenient { get; init; }

    /// <summary>If set, the fields of protocol code that count.</summary>
    public Func<FieldInfo, bool>? Follows { get; init; }

    /// <summary>What else the code can tell apart. If this is null, only contents and sharing count.</summary>
    public Distinctions? Distinctions { get; set; }

    /// <exception cref="ProtocolException">Something cannot be compared; the message starts with <paramref name="site"/>.</exception>
    public long[] Of(IEnumerable<object?> roots, Site site)
    {
        spelling.Clear();
        seen.Clear();
        left.Clear();
        foreach (var root in roots)
            left.Push((root, false, null));
        while (left.TryPop(out var next))
        {
            parts?.Add(new(next.Value, next.IsInline, next.Field, spelling.Count));
            if (Spell(next.Value, next.IsInline, next.Field) || IsLenient)
                continue;
            throw new ProtocolException(site, $"{Describe(next.Field)} holds a {WhyIncomparable(next.Value!)}");
        }

        return [.. spelling];
    }

    /// <summary>All that is reachable, each with the field of protocol code that it lies in. A null is given as a plain object.</summary>
    public IEnumerable<(object Value, FieldInfo? Field)> Parts(IEnumerable<object?> roots) =>
        Walk(roots).Select(part => (part.Value ?? new(), part.Field));

    /// <summary>Those parts that have an identity: all but the structs that lie within something else.</summary>
    public IEnumerable<object> Objects(IEnumerable<object?> roots) =>
        Walk(roots).Where(part => !part.IsInline).Select(part => part.Value).OfType<object>();

    /// <summary>The field of protocol code to which a position in the spelling belongs.</summary>
    public FieldInfo? FieldAt(IEnumerable<object?> roots, int position) => Walk(roots).FindLast(part => part.Position <= position).Field;

    /// <summary>A field as its author named it: the compiler turns locals and properties into fields like <c>&lt;j&gt;5__2</c>.</summary>
    public static string NameOf(FieldInfo field) =>
        field.Name is ['<', .. var rest] && rest.IndexOf('>') is > 0 and var end ? rest[..end] : field.Name;

    public static bool IsImmutableCollection(Type type) => type is { Namespace: "System.Collections.Immutable", IsNested: false };

    private static string Describe(FieldInfo? field) => field is null ? "the process" : $"the variable '{NameOf(field)}'";

    private static string WhyIncomparable(object value) =>
        ValueShape.Of(value.GetType())?.HasSoundKeys is null
            ? $"{value.GetType().Name}, which cannot be compared; keep plain data in variables that live across an await"
            : $"{value.GetType().PlainName()} that cannot find one of its own keys, and so cannot be compared; "
                + "do not change a key while it is in there";

    private static long? Scalar(object value) =>
        Type.GetTypeCode(value.GetType()) switch
        {
            TypeCode.UInt64 => (long)Convert.ToUInt64(value),
            TypeCode.Char => (char)value,
            TypeCode.Single => BitConverter.SingleToInt32Bits((float)value),
            TypeCode.Double => BitConverter.DoubleToInt64Bits((double)value),
            >= TypeCode.Boolean and <= TypeCode.Int64 => Convert.ToInt64(value),
            _ => value switch
            {
                IHandle handle => handle.Identity,
                Domain domain => domain.Size,
                DeclaredRegister register => register.Id,
                Type type => type.TypeHandle.Value,
                IMachinery => 0,
                _ => null,
            },
        };

    private List<Part> Walk(IEnumerable<object?> roots)
    {
        var found = parts = [];
        Of(roots, default);
        parts = null;
        return found;
    }

    private bool Spell(object? value, bool isInline, FieldInfo? within)
    {
        if (value is null)
        {
            spelling.Add(Null);
            return true;
        }

        // A box is an object like any other. A handle, a type and the machinery are known by their number alone.
        var type = value.GetType();
        var scalar = Scalar(value);
        var hasIdentity =
            !isInline && (value is string ? Distinctions is not { ComparesTexts: false } : scalar is null || value is ValueType);
        if (hasIdentity && !seen.TryAdd(value, seen.Count))
        {
            spelling.AddRange(SeenBefore, seen[value]);
            return true;
        }

        spelling.Add(type.TypeHandle.Value);
        if (hasIdentity)
            spelling.Add((PlatformConstants.IdOf(value) ?? Distinctions?.Constants.IdOf(value) ?? default).Number);

        // The first to go through a stored query uses the query itself, and so changes it. From then on all get copies.
        if (IsLenient && value is IEnumerable query and IEnumerator && (type.Namespace == "System.Linq" || type.Name.StartsWith('<')))
            _ = query.GetEnumerator();
        if (value is Domain domain && within is not null)
            Spell(domain.Name);
        if (scalar is { } number)
            spelling.Add(number);
        else if (value is string text)
            Spell(text);
        else if (value is Array array)
            Spell(array, type.GetElementType()!, within);
        else if (value is Delegate callback)
            return Spell(callback, within);
        else
            return Spell(value, ValueShape.Of(type, Distinctions is { SeesLayout: true }), within);
        return true;
    }

    private void Spell(string text)
    {
        spelling.Add(text.Length);
        Spell(MemoryMarshal.AsBytes(text.AsSpan()));
    }

    private void Spell(ReadOnlySpan<byte> bytes)
    {
        var whole = MemoryMarshal.Cast<byte, long>(bytes);
        spelling.AddRange(whole);
        foreach (var rest in bytes[(whole.Length * sizeof(long))..])
            spelling.Add(rest);
    }

    private bool Spell(Delegate callback, FieldInfo? within)
    {
        foreach (var each in Delegate.EnumerateInvocationList(callback))
        {
            // Code that was made at run time has no type. Instances of a generic type can share their methods' handles.
            var method = each.Method;
            if (method.DeclaringType is not { } owner)
                return false;
            spelling.AddRange(method.MethodHandle.Value, owner.TypeHandle.Value);
            left.Push((each.Target, false, within));
        }

        spelling.Add(Null);
        return true;
    }

    private void Spell(Array array, Type element, FieldInfo? within)
    {
        for (var dimension = 0; dimension < array.Rank; dimension++)
            spelling.Add(new IntPair(array.GetLowerBound(dimension), array.GetLength(dimension)).Packed);
        if (!element.IsPrimitive || element == typeof(nint) || element == typeof(nuint))
        {
            foreach (var item in array)
                left.Push((item, element.IsValueType, within));
            return;
        }

        // Tables of numbers can be large, and are copied as they lie in memory.
        Spell(MemoryMarshal.CreateReadOnlySpan(ref MemoryMarshal.GetArrayDataReference(array), Buffer.ByteLength(array)));
    }

    private bool Spell(object value, ValueShape? shape, FieldInfo? within)
    {
        if (shape is null || !IsLenient && shape.HasSoundKeys?.Invoke(value) == false)
            return false;
        if (shape.Items?.Invoke(value) is { } items)
        {
            var before = left.Count;
            foreach (var item in items)
                left.Push((item, shape.ItemsAreInline && item is ValueType, within));
            spelling.Add(left.Count - before);
        }

        foreach (var comparer in shape.Comparers)
            left.Push((comparer.GetValue(value), false, within));
        foreach (var (field, isUsers) in shape.Fields)
            if (!isUsers || Follows?.Invoke(field) != false)
                left.Push((field.GetValue(value), field.FieldType.IsValueType, isUsers ? field : within));
        return true;
    }

    /// <summary>Something reachable, the field of protocol code that it lies in, and the position of its spelling.</summary>
    private readonly record struct Part(object? Value, bool IsInline, FieldInfo? Field, int Position);
}
