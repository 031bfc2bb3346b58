using System.Collections;
using System.Reflection;
using System.Runtime.CompilerServices;

namespace Doorway.Model;

/// <summary>
/// A type's <c>Equals</c> may call two values equal that code can tell apart: 0.0 and -0.0, 1.0m and 1.00m, times of different kinds,
/// or whatever an <c>Equals</c> of one's own overlooks. This says where it cannot, and compares the contents where it can.
/// </summary>
internal static class ValueEquality
{
    private const BindingFlags Own = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DeclaredOnly;

    private static readonly string[] ComparerNames = ["Comparer", "KeyComparer", "ValueComparer"];

    /// <summary>
    /// Whether equal values of the type are the same in every bit. With <paramref name="textsByValue"/>, so are strings with the same
    /// letters.
    /// </summary>
    public static bool IsExact(Type type, bool textsByValue)
    {
        if (type.IsPrimitive || type.IsEnum)
            return type != typeof(float) && type != typeof(double);
        if (!type.IsValueType)
            return textsByValue && type == typeof(string);
        return ComparesEachField(type) && Array.TrueForAll(type.GetFields(Own), field => IsExact(field.FieldType, textsByValue));
    }

    /// <summary>Whether two values hold the same, whichever objects they hold it in.</summary>
    public static bool HaveSameContents(object? one, object? other) => HaveSameContents(one, other, []);

    private static bool ComparesEachField(Type type)
    {
        if (type.IsDefined(typeof(InlineArrayAttribute)) || type.IsDefined(typeof(UnsafeValueTypeAttribute)))
            return false;
        if (type.Assembly == typeof(object).Assembly && type.PlainName() is nameof(ValueTuple) or nameof(Nullable))
            return true;
        var equatable = typeof(IEquatable<>).MakeGenericType(type);
        var equals = type.IsAssignableTo(equatable)
            ? type.GetInterfaceMap(equatable).TargetMethods[0]
            : type.GetMethod(nameof(Equals), [typeof(object)])!;
        MethodInfo[] methods = [equals, type.GetMethod(nameof(Equals), [typeof(object)])!];
        return Array.TrueForAll(methods, each =>
            each.DeclaringType == typeof(ValueType) || each.IsDefined(typeof(CompilerGeneratedAttribute))
        );
    }

    // The pairs in `open` are being compared further up, so meeting one again closes a cycle.
    private static bool HaveSameContents(object? one, object? other, List<(object One, object Other)> open)
    {
        if (ReferenceEquals(one, other))
            return true;
        if (one is null || other is null || one.GetType() != other.GetType() || one.GetType() == typeof(object))
            return false;
        if (one is double number)
            return BitConverter.DoubleToInt64Bits(number) == BitConverter.DoubleToInt64Bits((double)other);
        if (one is float single)
            return BitConverter.SingleToInt32Bits(single) == BitConverter.SingleToInt32Bits((float)other);
        if (one.GetType().IsPrimitive || one is string or Enum or Delegate or MemberInfo or Pointer)
            return one.Equals(other);
        if (open.Exists(pair => ReferenceEquals(pair.One, one) && ReferenceEquals(pair.Other, other)))
            return true;
        open.Add((one, other));
        List<object?> some = PartsOf(one),
            others = PartsOf(other);
        var areSame = some.Count == others.Count && some.Zip(others).All(pair => HaveSameContents(pair.First, pair.Second, open));
        open.RemoveAt(open.Count - 1);
        return areSame;
    }

    private static List<object?> PartsOf(object value)
    {
        List<object?> parts = [];
        for (var level = value.GetType(); level is not null; level = level.BaseType)
        {
            var isCollection =
                level.IsArray || level.IsClass && level.Namespace?.StartsWith("System.Collections", StringComparison.Ordinal) == true;
            if (isCollection && value is IEnumerable items)
                return [.. parts, .. ComparerNames.Select(name => level.GetProperty(name)?.GetValue(value)), .. items];
            parts.AddRange(level.GetFields(Own).Select(field => field.GetValue(value)));
        }

        return parts;
    }
}
