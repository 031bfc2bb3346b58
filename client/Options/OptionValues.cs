namespace Doorway.Client;

internal static class OptionValues
{
    public static long? Number(this ParseResult args, Option<string?> option, long least, long most) =>
        args.GetValue(option) is { } text ? Numbers.Parse(text, option.Name, least, most) : null;

    public static T? Choice<T>(this ParseResult args, Option<string?> option)
        where T : struct, Enum => args.GetValue(option) is { } text ? Names.Parse<T>(text, $"value of {option.Name}") : null;
}
