using System.Globalization;
using Doorway.Checker;

namespace Doorway.Client;

internal static class OptionValues
{
    public static long? Number(this ParseResult args, Option<string?> option, long least, long most) =>
        args.GetValue(option) is { } text ? Numbers.Parse(text, option.Name, least, most) : null;

    public static T? Choice<T>(this ParseResult args, Option<string?> option)
        where T : struct, Enum => args.GetValue(option) is { } text ? Names.Parse<T>(text, $"value of {option.Name}") : null;

    public static TimeSpan? Time(this ParseResult args, Option<string?> option) =>
        args.GetValue(option) is { } text ? Durations.ParsePositive(text, option.Name) : null;

    public static int Threads(this ParseResult args, Option<string?> option) =>
        (int)(args.Number(option, 1, CheckOptions.MostThreads) ?? Environment.ProcessorCount);

    public static long? Size(this ParseResult args, Option<string?> option)
    {
        if (args.GetValue(option) is not { } text)
            return null;
        var unit = Durations.UnitOf(text);
        var shift = unit.ToUpperInvariant() switch
        {
            "M" or "MB" or "MIB" => 20,
            "G" or "GB" or "GIB" => 30,
            "T" or "TB" or "TIB" => 40,
            _ => 0,
        };
        return
            shift > 0
            && double.TryParse(text.Trim()[..^unit.Length], NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
            && number > 0
            ? (long)(number * (1L << shift))
            : throw new BadInputException($"{option.Name} '{text}' is not a size; write it like 500MB or 4GB");
    }

    public static long Seed(this ParseResult args, Option<string?> option) => args.Number(option, 0, long.MaxValue) ?? Rng.FreshSeed();
}
