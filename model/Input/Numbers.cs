using System.Globalization;

namespace Doorway.Model;

internal static class Numbers
{
    /// <summary>A whole number as people write it, with "_" or "," between thousands. <paramref name="what"/> names it in errors.</summary>
    public static long Parse(string text, string what, long least, long most)
    {
        var groups = text.Trim().Split(',', '_');
        if (
            groups.Skip(1).Any(group => group.Length != 3)
            || !Int128.TryParse(string.Concat(groups), NumberStyles.Integer, CultureInfo.InvariantCulture, out var value)
        )
            throw new BadInputException($"{what} takes a whole number, not '{text}'");
        return Require(value, what, least, most);
    }

    public static long Require(Int128 value, string what, long least, long most) =>
        value >= least && value <= most ? (long)value : throw OutOfRange(what, value, least, most);

    /// <summary><paramref name="nearestAs"/> goes before the nearest value, so that it can be typed as it stands.</summary>
    public static BadInputException OutOfRange(string what, Int128 value, long least, long most, string nearestAs = "") =>
        new($"{what} must be from {least} to {most}, not {value}; the nearest is {nearestAs}{Int128.Clamp(value, least, most)}");
}
