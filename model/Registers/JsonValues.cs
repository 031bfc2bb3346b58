using System.Collections;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;

namespace Doorway.Model;

/// <summary>C# values as the JSON of a history. A tuple is a list, a member of an enum is its name, and case does not matter in a name.</summary>
internal static class JsonValues
{
    private static readonly JsonSerializerOptions Style = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
        PropertyNameCaseInsensitive = true,
        IncludeFields = true,
        RespectRequiredConstructorParameters = true,
        TypeInfoResolver = new DefaultJsonTypeInfoResolver { Modifiers = { RequireNoHiddenState } },
        UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow,
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.KebabCaseLower), new Tuples() },
    };

    /// <exception cref="NotSupportedException">The type has no JSON.</exception>
    public static string Write(object? value) => JsonSerializer.Serialize(value, Style);

    /// <summary>Equal for values with the same contents. The elements of a set or a dictionary are sorted, unless it lies within something else.</summary>
    public static string Spell(object? value) =>
        value is IEnumerable items && Array.Exists(value.GetType().GetInterfaces(), IsUnordered)
            ? string.Join(',', items.Cast<object?>().Select(Spell).Order(StringComparer.Ordinal).Prepend("set"))
            : Write(value);

    /// <summary>For a message, so it never fails.</summary>
    public static string Show(object value)
    {
        try
        {
            return Write(value);
        }
        catch (Exception thrown) when (thrown is NotSupportedException or JsonException or InvalidOperationException or ArgumentException)
        {
            return $"{value}";
        }
    }

    public static bool TryRead<T>(string json, out T value)
    {
        try
        {
            value = JsonSerializer.Deserialize<T>(json, Style)!;
            return true;
        }
        catch (Exception thrown) when (thrown is NotSupportedException or JsonException or InvalidOperationException)
        {
            value = default!;
            return false;
        }
    }

    // Two values that differ only in what JSON leaves out would pass for one. The compiler puts a property's name in brackets in its field's.
    private static void RequireNoHiddenState(JsonTypeInfo about)
    {
        bool IsShown(FieldInfo field) =>
            about.Properties.Any(property =>
                property.Name.Equals(field.Name.Split('>')[0].TrimStart('<', '_'), StringComparison.OrdinalIgnoreCase)
            );
        if (about.Kind != JsonTypeInfoKind.Object || Nullable.GetUnderlyingType(about.Type) is not null)
            return;
        if (Array.Find(about.Type.GetFields(BindingFlags.Instance | BindingFlags.NonPublic), field => !IsShown(field)) is { } hidden)
            throw new NotSupportedException(
                $"a {about.Type.Name} has the field {hidden.Name}, which its JSON would not show; use a number, a string or a record in its place"
            );
    }

    private static bool IsUnordered(Type type) =>
        type.IsGenericType
        && type.GetGenericTypeDefinition() is var open
        && (open == typeof(IReadOnlySet<>) || open == typeof(IReadOnlyDictionary<,>));

    private sealed class Tuples : JsonConverterFactory
    {
        public override bool CanConvert(Type type) => type.IsGenericType && type.IsAssignableTo(typeof(ITuple));

        public override JsonConverter CreateConverter(Type type, JsonSerializerOptions options) =>
            (JsonConverter)Activator.CreateInstance(typeof(TupleAsList<>).MakeGenericType(type))!;
    }

    private sealed class TupleAsList<T> : JsonConverter<T>
        where T : ITuple
    {
        public override T Read(ref Utf8JsonReader reader, Type type, JsonSerializerOptions options)
        {
            var (items, types) = (JsonSerializer.Deserialize<JsonElement[]>(ref reader, options), type.GetGenericArguments());
            return items?.Length == types.Length
                ? (T)Activator.CreateInstance(type, [.. items.Zip(types, (item, each) => item.Deserialize(each, options))])!
                : throw new JsonException();
        }

        public override void Write(Utf8JsonWriter writer, T value, JsonSerializerOptions options) =>
            JsonSerializer.Serialize(writer, Enumerable.Range(0, value.Length).Select(k => value[k]), options);
    }
}
