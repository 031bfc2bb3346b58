using System.Collections;
using System.Collections.Concurrent;
using System.Collections.Immutable;
using System.Globalization;
using System.Reflection;
using System.Runtime.CompilerServices;

namespace Doorway.Model;

/// <summary>How a plain type is taken apart and put together: as a number, as items of one type, or as its fields.</summary>
internal sealed record PlainShape(Type Type, bool MayBeNull)
{
    private const BindingFlags Own = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DeclaredOnly;

    private static readonly ConcurrentDictionary<Type, PlainShape> ByType = [];

    private static readonly Type[] MadeByConstructor =
    [
        typeof(List<>),
        typeof(Queue<>),
        typeof(HashSet<>),
        typeof(SortedSet<>),
        typeof(Dictionary<,>),
    ];

    /// <summary>Through these, no code can tell a list from what was sent.</summary>
    private static readonly Type[] MadeAsList = [typeof(IEnumerable<>), typeof(IReadOnlyCollection<>), typeof(IReadOnlyList<>)];

    /// <summary>The immutable hash tables are not here, as the order of their items differs from one OS process to the next.</summary>
    private static readonly Type[] MadeByCreateRange =
    [
        typeof(ImmutableArray<>),
        typeof(ImmutableList<>),
        typeof(ImmutableQueue<>),
        typeof(ImmutableSortedSet<>),
        typeof(ImmutableSortedDictionary<,>),
    ];

    public Func<object, long>? ToNumber { get; private init; }

    public Func<long, object>? OfNumber { get; private init; }

    /// <summary>The type of a collection's items.</summary>
    public Type? Item { get; private init; }

    public Func<Array, object>? OfItems { get; private init; }

    /// <summary>Those of its base classes come first.</summary>
    public FieldInfo[] Fields { get; private init; } = [];

    /// <exception cref="ProtocolException">The type is not plain.</exception>
    public static PlainShape Of(Type type) => ByType.GetOrAdd(type, Find);

    /// <exception cref="ProtocolException">The collection has a comparer or a class of its own, which its copy would lack.</exception>
    public IEnumerable<object?> ItemsOf(IEnumerable collection)
    {
        if (!Type.IsInterface && collection.GetType() != Type)
            throw ProtocolException.Here(
                $"a {collection.GetType().PlainName()} would arrive as a plain {Type.PlainName()}; put its items and fields in a record"
            );
        if (!Type.IsInterface && (Type.GetProperty("Comparer") ?? Type.GetProperty("KeyComparer")) is { } property)
        {
            var isOrder = property.PropertyType.GetGenericTypeDefinition() == typeof(IComparer<>);
            var usual = (isOrder ? typeof(Comparer<>) : typeof(EqualityComparer<>)).MakeGenericType(
                property.PropertyType.GenericTypeArguments
            );
            if (!Equals(property.GetValue(collection), usual.GetProperty("Default")!.GetValue(null)))
                throw ProtocolException.Here($"a {Type.PlainName()} with a comparer of its own cannot be sent or kept; use an array");
        }

        return collection.Cast<object?>();
    }

    private static PlainShape Find(Type type)
    {
        if (Nullable.GetUnderlyingType(type) is { } inner)
            return Of(inner) with { MayBeNull = true };
        var shape = new PlainShape(type, MayBeNull: !type.IsValueType);
        if (type == typeof(string) || type == typeof(object))
            return shape;
        return AsNumber(shape)
            ?? AsCollection(shape)
            ?? (IsRecord(type) ? shape with { Fields = FieldsOf(type) } : null)
            ?? throw ProtocolException.Here(
                $"a {type.PlainName()} cannot be sent or kept; use numbers, texts, enums, tuples, records, and arrays, List, Queue, HashSet, Dictionary or the immutable lists and sorted sets of those"
            );
    }

    private static bool IsRecord(Type type) =>
        CompiledCode.IsProtocolCode(type)
            ? !type.IsArray
                && !type.IsDefined(typeof(InlineArrayAttribute))
                && (type.BaseType is null || type.BaseType == typeof(object) || type.IsValueType || IsRecord(type.BaseType))
            : type == typeof(None)
                || type == typeof(decimal)
                || type.IsValueType && (typeof(ITuple).IsAssignableFrom(type) || type.PlainName() == nameof(KeyValuePair));

    private static FieldInfo[] FieldsOf(Type? type) =>
        type is null ? [] : [.. FieldsOf(type.BaseType), .. type.GetFields(Own).OrderBy(field => field.MetadataToken)];

    private static PlainShape? AsNumber(PlainShape shape)
    {
        var type = shape.Type;
        long Whole(object value) => Convert.ToInt64(value, CultureInfo.InvariantCulture);
        (Func<object, long> To, Func<long, object> Of)? maps = Type.GetTypeCode(type) switch
        {
            TypeCode.UInt64 => (
                value => (long)Convert.ToUInt64(value, CultureInfo.InvariantCulture),
                number => type.IsEnum ? Enum.ToObject(type, (ulong)number) : (ulong)number
            ),
            _ when type.IsEnum => (Whole, number => Enum.ToObject(type, number)),
            TypeCode.Int32 => (value => (int)value, number => (int)number),
            >= TypeCode.Boolean and <= TypeCode.Int64 => (Whole, number => Convert.ChangeType(number, type, CultureInfo.InvariantCulture)),
            TypeCode.Single => (
                value => BitConverter.SingleToInt32Bits((float)value),
                number => BitConverter.Int32BitsToSingle((int)number)
            ),
            TypeCode.Double => (value => BitConverter.DoubleToInt64Bits((double)value), number => BitConverter.Int64BitsToDouble(number)),
            _ => null,
        };
        return maps is var (to, of) ? shape with { ToNumber = to, OfNumber = of } : null;
    }

    private static PlainShape? AsCollection(PlainShape shape)
    {
        var type = shape.Type;
        if (type.IsSZArray)
            return shape with { Item = type.GetElementType(), OfItems = items => items };
        if (!type.IsConstructedGenericType)
            return null;
        var (open, arguments) = (type.GetGenericTypeDefinition(), type.GenericTypeArguments);
        if (!MadeByConstructor.Contains(open) && !MadeAsList.Contains(open) && !MadeByCreateRange.Contains(open))
            return null;
        var item = arguments is [var only] ? only : typeof(KeyValuePair<,>).MakeGenericType(arguments);
        var sequence = typeof(IEnumerable<>).MakeGenericType(item);
        if (!MadeByCreateRange.Contains(open))
        {
            var constructor = (type.IsInterface ? typeof(List<>).MakeGenericType(item) : type).GetConstructor([sequence])!;
            return shape with { Item = item, OfItems = items => constructor.Invoke([items]) };
        }

        var create = open
            .Assembly.GetType($"{open.Namespace}.{open.PlainName()}")!
            .GetMethods()
            .Single(method => method.Name == nameof(ImmutableList.CreateRange) && method.GetParameters().Length == 1)
            .MakeGenericMethod(arguments);
        return shape with { Item = item, OfItems = items => create.Invoke(null, [items])! };
    }
}
