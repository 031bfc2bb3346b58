using System.Globalization;

namespace Doorway.Client;

/// <summary>One command of the tool. Options are read as text and parsed here, so that every error can name the nearest valid value.</summary>
internal abstract class Verb(string name, string description, string example) : Command(name, description)
{
    public string Example => example;

    public abstract Task<int> Run(ParseResult args, Terminal terminal, CancellationToken interrupt);

    public Option<string?> Text(string name, string placeholder, string description, params string[] aliases) =>
        Added(new Option<string?>(name, aliases) { HelpName = placeholder, Description = description });

    public Option<string[]> Repeated(string name, string placeholder, string description) =>
        Added(new Option<string[]>(name) { HelpName = placeholder, Description = $"{description} Repeatable.", Arity = ArgumentArity.OneOrMore });

    public Option<bool> Flag(string name, string description) =>
        Added(new Option<bool>(name) { Description = description, Arity = ArgumentArity.Zero });

    public Argument<string> Operand(string name, string description)
    {
        var argument = new Argument<string>(name) { Description = description };
        Add(argument);
        return argument;
    }

    public Option<bool> Json() => Flag("--json", "Print one JSON object, and nothing else, on standard output.");

    public Option<string?> Threads() => Text("--threads", "N", "How many threads work. [default: one for each core]");

    private T Added<T>(T option) where T : Option
    {
        Add(option);
        return option;
    }
}

internal static class OptionValues
{
    public static long? Number(this ParseResult args, Option<string?> option, long least, long most) =>
        args.GetValue(option) is { } text ? Numbers.Parse(text, option.Name, least, most) : null;

    public static T? Choice<T>(this ParseResult args, Option<string?> option) where T : struct, Enum =>
        args.GetValue(option) is { } text ? Names.Parse<T>(text, $"value of {option.Name}") : null;

    public static TimeSpan? Time(this ParseResult args, Option<string?> option) =>
        args.GetValue(option) is { } text ? Durations.ParsePositive(text, option.Name) : null;

    public static int Threads(this ParseResult args, Option<string?> option) => (int)(args.Number(option, 1, 1024) ?? Environment.ProcessorCount);

    public static long? Size(this ParseResult args, Option<string?> option)
    {
        if (args.GetValue(option) is not { } text) return null;
        var unit = Durations.UnitOf(text);
        var shift = unit.ToUpperInvariant() switch { "M" or "MB" or "MIB" => 20, "G" or "GB" or "GIB" => 30, "T" or "TB" or "TIB" => 40, _ => 0 };
        return shift > 0 && double.TryParse(text.Trim()[..^unit.Length], NumberStyles.Float, CultureInfo.InvariantCulture, out var number) && number > 0
            ? (long)(number * (1L << shift))
            : throw new BadInputException($"{option.Name} '{text}' is not a size; write it like 500MB or 4GB");
    }

    /// <summary>Without the option, a fresh seed that is short enough to type again.</summary>
    public static long Seed(this ParseResult args, Option<string?> option) => args.Number(option, 0, long.MaxValue) ?? Random.Shared.Next(1_000_000);
}
