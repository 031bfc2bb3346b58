using System.Text.RegularExpressions;

namespace Doorway.Grains;

internal static partial class FailureText
{
    /// <summary>Why a call failed, in one line. Orleans puts a grain's address and a remote stack trace into some of its messages.</summary>
    public static string Of(Exception thrown) => Clutter().Replace(thrown.Message, "").ReplaceLineEndings(" ").Trim();

    [GeneratedRegex("""\s*\(\{"GrainId".*?\}\)\s?|\r?\n\s+at .*""")]
    private static partial Regex Clutter();
}
