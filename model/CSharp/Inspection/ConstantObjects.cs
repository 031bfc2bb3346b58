using System.Reflection;

namespace Doorway.Model;

/// <summary>
/// Objects that code can tell apart by reference though no variable of its own holds them: those in static fields, those that a
/// domain lists, and those that a specification has captured. Two such sentinels differ even if their contents do not. All are added
/// while the protocol is declared, so that no number changes during a search.
/// </summary>
internal sealed class ConstantObjects
{
    private readonly Dictionary<object, int> numbers = new(ReferenceEqualityComparer.Instance);

    /// <summary>The objects in static fields, which all declarations of a protocol have in common.</summary>
    public ConstantObjects? Statics { get; set; }

    /// <summary>
    /// Finds the objects in static fields. That runs the fields' initializers, so none are found for code that is going to be refused.
    /// </summary>
    public static ConstantObjects InStaticFields(IProtocolDefinition protocol, CodeSummary summary)
    {
        var constants = new ConstantObjects();
        if (summary.Forbidden.Count > 0 || !summary.Uses.Exists(use => PurityWatch.IsUsersStatic(use.Member)))
            return constants;
        using var scope = RunningCode.Enter(protocol);
        var fields = summary.Uses.SelectMany(FieldsMeantBy).Where(PurityWatch.IsUsersStatic).Cast<FieldInfo>().Distinct();
        constants.AddAll(fields.Where(field => !field.DeclaringType!.ContainsGenericParameters).Select(ValueOf));
        return constants;
    }

    /// <summary>A lazy constant would seem to change at its first use, so it gives its value.</summary>
    public static object? ValueOf(FieldInfo field)
    {
        try
        {
            var value = field.GetValue(null);
            return value?.GetType().Name == typeof(Lazy<>).Name
                ? value.GetType().GetProperty(nameof(Lazy<>.Value))!.GetValue(value)
                : value;
        }
        catch (Exception thrown)
        {
            throw ProtocolException.From(thrown.GetBaseException());
        }
    }

    public ConstantId IdOf(object value) =>
        Statics?.PlaceOf(value) is { } amongStatics ? new(ConstantPool.StaticFields, amongStatics)
        : PlaceOf(value) is { } place ? new(ConstantPool.Declared, place)
        : default;

    /// <summary>Adds every object that can be reached from the roots, through all fields or those that <paramref name="walker"/> follows.</summary>
    public void AddAll(IEnumerable<object?> roots, Fingerprint? walker = null)
    {
        foreach (var value in (walker ?? new() { IsLenient = true }).Objects(roots))
            numbers.TryAdd(value, numbers.Count + 1);
    }

    // Generic code may name its own static fields without their type arguments, which only its users have.
    private static IEnumerable<MemberInfo?> FieldsMeantBy(MemberUse use) =>
        use.Member?.DeclaringType is { IsConstructedGenericType: true } type && CompiledCode.IsProtocolCode(type)
            ? type.GetFields(BindingFlags.Static | BindingFlags.Public | BindingFlags.NonPublic)
            : new[] { use.Member };

    private int? PlaceOf(object value) => numbers.Count > 0 && numbers.TryGetValue(value, out var place) ? place : null;
}
