using System.Collections;
using System.Collections.Concurrent;
using System.Globalization;
using System.Reflection;
using System.Runtime.CompilerServices;

namespace Doorway.Model;

/// <summary>
/// A protocol's value as a person reads it. A type's own <c>ToString</c> is used where somebody wrote one. Otherwise .NET would give
/// the name of the type for a collection or a plain object, and nothing at all for null, also inside a record or a tuple.
/// </summary>
internal static class ValueText
{
    private const int MostDepth = 5;
    private const int MostItems = 32;

    /// <summary>By type, the members to show, or null if it has words of its own.</summary>
    private static readonly ConcurrentDictionary<Type, (string Name, FieldInfo Field)[]?> MembersByType = [];

    public static string Of(object? value) => Of(value, 0);

    /// <summary>Whether the text would be only the name of the value's type.</summary>
    public static bool SaysNothing(object? value) => value is not (null or IEnumerable or ITuple) && MembersOf(value.GetType()) is [];

    private static string Of(object? value, int depth)
    {
        try
        {
            return value switch
            {
                null => "null",
                "" => "\"\"",
                string text => text,
                bool truth => truth ? "true" : "false",
                _ when depth > MostDepth => "...",
                ITuple tuple => $"({string.Join(", ", Enumerable.Range(0, tuple.Length).Select(k => Of(tuple[k], depth + 1)))})",
                IEnumerable items when IsCollection(value.GetType()) => Collection(items, depth),
                _ => MembersOf(value.GetType()) is { } members
                    ? Record(value, members, depth)
                    : Convert.ToString(value, CultureInfo.InvariantCulture) ?? "null",
            };
        }
        catch (Exception thrown) when (thrown is not BadInputException)
        {
            // A default ImmutableArray throws when it is looked at, and so may a protocol's own ToString.
            return Equals(value, DefaultOf(value!.GetType())) ? "default" : value.GetType().PlainName();
        }
    }

    private static object? DefaultOf(Type type) => type.IsValueType ? RuntimeHelpers.GetUninitializedObject(type) : null;

    private static bool IsCollection(Type type) =>
        type.IsArray || type.Namespace?.StartsWith("System.Collections", StringComparison.Ordinal) == true;

    private static string Collection(IEnumerable items, int depth)
    {
        var texts = items.Cast<object?>().Select(item => Of(item, depth + 1));

        // An order that follows hash codes differs between runs of the program, and a trace must read the same in each.
        var type = items.GetType();
        if (type.PlainName() is "ImmutableHashSet" or "ImmutableDictionary" || type.Namespace == "System.Collections.Frozen")
            texts = texts.OrderBy(text => text.Length).ThenBy(text => text, StringComparer.Ordinal);
        return $"[{Join(texts, MostItems)}]";
    }

    /// <summary>The first <paramref name="most"/> texts, with commas between them.</summary>
    public static string Join(IEnumerable<string> texts, int most) =>
        string.Join(", ", texts.Take(most + 1).Select((text, k) => k < most ? text : "..."));

    private static string Record(object value, (string Name, FieldInfo Field)[] members, int depth)
    {
        var name = value.GetType().PlainName();
        var parts = members.Select(member => $"{member.Name} = {Of(member.Field.GetValue(value), depth + 1)}");
        return members is [] ? name : $"{name} {{ {string.Join(", ", parts)} }}";
    }

    private static (string Name, FieldInfo Field)[]? MembersOf(Type type) => MembersByType.GetOrAdd(type, FindMembers);

    // Only what is stored is shown, as a computed property runs the protocol's code.
    private static (string Name, FieldInfo Field)[]? FindMembers(Type type)
    {
        var toString = type.GetMethod(nameof(ToString), Type.EmptyTypes)!;
        var isInherited = toString.DeclaringType == typeof(object) || toString.DeclaringType == typeof(ValueType);
        if (!isInherited && !toString.IsDefined(typeof(CompilerGeneratedAttribute)))
            return null;
        List<(string, FieldInfo)> members = [];
        for (var level = type; level is not null; level = level.BaseType)
            members.InsertRange(
                0,
                from field in level.GetFields(
                    BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DeclaredOnly
                )
                let backsProperty = field.Name.EndsWith(">k__BackingField", StringComparison.Ordinal)
                where field.IsPublic || backsProperty
                orderby field.MetadataToken
                select (backsProperty ? field.Name[1..field.Name.IndexOf('>')] : field.Name, field)
            );
        return [.. members];
    }
}
