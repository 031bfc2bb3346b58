using System.Text.Json;

namespace Doorway.Model;

/// <summary>How things are spelled for users. An enum member is the same in options, reports and traces: <c>not-judged</c>.</summary>
internal static class Names
{
    public static string Name<T>(this T value)
        where T : struct, Enum => Spelling<T>.ByValue[value];

    public static T Parse<T>(string text, string what)
        where T : struct, Enum =>
        TryParse<T>(text, out var value) ? value : throw BadInputException.Unknown(what, text, Spelling<T>.ByName.Keys);

    public static bool TryParse<T>(string text, out T value)
        where T : struct, Enum => Spelling<T>.ByName.TryGetValue(text.Trim(), out value);

    /// <summary>A type's name without the count of its type arguments.</summary>
    public static string PlainName(this Type type) => type.Name.Split('`')[0];

    public static string Count(long count, string one, string? many = null) => $"{count:N0} {(count == 1 ? one : many ?? one + "s")}";

    private static class Spelling<T>
        where T : struct, Enum
    {
        public static readonly Dictionary<T, string> ByValue = [];
        public static readonly Dictionary<string, T> ByName = new(StringComparer.OrdinalIgnoreCase);

        static Spelling()
        {
            foreach (var value in Enum.GetValues<T>())
                ByName[ByValue[value] = JsonNamingPolicy.KebabCaseLower.ConvertName(value.ToString())] = value;
        }
    }
}
