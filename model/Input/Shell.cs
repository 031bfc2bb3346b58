namespace Doorway.Model;

internal static class Shell
{
    /// <summary>As one word of a POSIX shell.</summary>
    public static string Quoted(string word) =>
        word != "" && word.All(letter => char.IsLetterOrDigit(letter) || "_-.,:=@%+/".Contains(letter))
            ? word
            : $"'{word.Replace("'", @"'\''")}'";
}
