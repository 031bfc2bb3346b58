namespace Doorway.Model;

internal static class XmlText
{
    /// <summary>The text with a space for each character that XML cannot hold, as users' names and messages may have any.</summary>
    public static string Of(string text) =>
        string.Concat(text.EnumerateRunes().Select(rune => rune.Value is < ' ' or 0xFFFE or 0xFFFF ? " " : $"{rune}"));
}
