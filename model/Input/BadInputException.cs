namespace Doorway.Model;

/// <summary>Something the user gave cannot be used. The message is one line that names the cause, or a line for each of several.</summary>
public class BadInputException : Exception
{
    private const int LongestName = 200;

    /// <summary>Creates the exception.</summary>
    public BadInputException(string message, Exception? inner = null)
        : this([message], inner) { }

    internal BadInputException(IEnumerable<string> lines, Exception? inner = null)
        : base(string.Join('\n', lines.Select(PlainText.Of)), inner) { }

    /// <summary>"unknown <paramref name="what"/> 'given'", with the nearest valid choice.</summary>
    internal static BadInputException Unknown(string what, string given, IEnumerable<string> choices)
    {
        var valid = choices.ToList();
        given = given.Length > LongestName ? $"{given[..LongestName]}…" : given;
        if (valid.Count == 0)
            return new($"unknown {what} '{given}': there are none to choose from");
        var nearest = valid.MinBy(choice => (Distance(given, choice), !choice.StartsWith(given, StringComparison.Ordinal)))!;
        var others = valid.Count is > 1 and <= 8 ? $" (choices: {string.Join(", ", valid)})" : "";

        // Where half the letters differ, it was no slip of the finger.
        var isSlip = 2 * Distance(given, nearest) <= Math.Max(given.TrimStart('-').Length, nearest.TrimStart('-').Length);
        return new($"unknown {what} '{given}'; {(isSlip ? $"did you mean '{nearest}'?" : $"the nearest is '{nearest}'")}{others}");
    }

    private static int Distance(string a, string b)
    {
        var row = Enumerable.Range(0, b.Length + 1).ToArray();
        foreach (var letter in a)
        {
            var diagonal = row[0]++;
            for (var j = 1; j <= b.Length; j++)
            {
                var replace = diagonal + (char.ToLowerInvariant(letter) == char.ToLowerInvariant(b[j - 1]) ? 0 : 1);
                diagonal = row[j];
                row[j] = Math.Min(replace, Math.Min(row[j], row[j - 1]) + 1);
            }
        }

        return row[^1];
    }
}
