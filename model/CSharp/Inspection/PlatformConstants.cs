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

    /// <summary>Which of those objects this is, or null if it is none.</summary>
    public static ConstantId? IdOf(object value)
    {
        if (value is string text)
            return IdOf(text);
        if (value is Array { Length: > 0 } or ValueType)
            return null;
        var known = ByType.GetOrAdd(value.GetType(), Find);
        for (var k = 0; k < known.Length; k++)
            if (ReferenceEquals(known[k], value))
                return new(ConstantPool.Platform, k);
        return null;
    }

    private static ConstantId? IdOf(string text)
    {
        if (ReferenceEquals(string.IsInterned(text), text))
            return new(ConstantPool.InternedTexts);
        var isSmallNumber = uint.TryParse(text, CultureInfo.InvariantCulture, out var number) && number < KeptNumbers;
        return isSmallNumber && ReferenceEquals(Numbers[number], text) ? new(ConstantPool.TextsOfNumbers) : null;
    }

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
