using System.Collections.Concurrent;
using System.Collections.Immutable;
using System.Globalization;
using System.Reflection;
using System.Runtime.InteropServices;

namespace Doorway.Model;

/// <summary>
/// Objects that .NET hands out again and again, such as a literal string or an empty collection. Code can ask for one afresh, and so
/// tell it by reference from another with the same contents.
/// </summary>
internal static class PlatformConstants
{
    private const BindingFlags Statics = BindingFlags.Static | BindingFlags.Public | BindingFlags.NonPublic;

    /// <summary>.NET keeps the texts of the numbers below this.</summary>
    private const int KeptNumbers = 300;

    private static readonly ConcurrentDictionary<Type, object?[]> ByType = [];
    private static readonly string[] Numbers = [.. Enumerable.Range(0, KeptNumbers).Select(k => k.ToString(CultureInfo.InvariantCulture))];

    /// <summary>Tells apart those with the same type and contents. It is negative, or 0 for any other object.</summary>
    public static long NumberOf(object value)
    {
        if (value is string text)
            return NumberOf(text);
        if (value is Array { Length: > 0 } or ValueType)
            return 0;
        var known = ByType.GetOrAdd(value.GetType(), Find);
        for (var k = 0; k < known.Length; k++)
            if (ReferenceEquals(known[k], value))
                return ~k;
        return 0;
    }

    private static long NumberOf(string text) =>
        ReferenceEquals(string.IsInterned(text), text) ? -1
        : uint.TryParse(text, CultureInfo.InvariantCulture, out var number)
        && number < KeptNumbers
        && ReferenceEquals(Numbers[number], text)
            ? -2
        : 0;

    private static object?[] Find(Type type)
    {
        if (type.IsSZArray && type.GetElementType() is { IsPointer: false, IsFunctionPointer: false } element)
            return (object?[])
                typeof(PlatformConstants).GetMethod(nameof(EmptyArrays), Statics)!.MakeGenericMethod(element).Invoke(null, null)!;
        if (CompiledCode.IsProtocolCode(type))
            return [];
        return
        [
            .. type.GetFields(Statics).Where(field => field.IsInitOnly && field.FieldType == type).Select(field => field.GetValue(null)),
        ];
    }

    private static object?[] EmptyArrays<T>() => [Array.Empty<T>(), ImmutableCollectionsMarshal.AsArray(ImmutableArray<T>.Empty)];
}
