namespace Doorway.Model;

/// <summary>For words of a user's that go to a terminal, a log or a table, where they must neither break the line nor steer anything.</summary>
internal static class PlainText
{
    /// <summary>The text, with each control character spelt out, such as <c>\x1b</c>.</summary>
    public static string Of(string text) => string.Concat(text.Select(c => char.IsControl(c) ? $"\\x{(int)c:x2}" : $"{c}"));
}
