namespace Doorway.Model;

/// <summary>The shapes of value that a front end must tell apart.</summary>
internal enum ValueForm
{
    /// <summary>One word or phrase.</summary>
    Text,

    /// <summary>A whole number, for which an axis also takes a range.</summary>
    Number,

    /// <summary>Off unless it is given: a flag without a value, or a check box.</summary>
    Switch,

    /// <summary>Any number of items, for which a flag is repeated.</summary>
    List,

    /// <summary>Two items: the name of a file, and its text.</summary>
    File,
}

/// <summary>
/// How a kind of value is written. Front ends pass every value as its items, which are texts: <c>["safe"]</c>, or
/// <c>["safe", "turn=regular"]</c>. A value that is absent has none. <see cref="Notations"/> has the usual kinds.
/// </summary>
internal abstract record Notation(ValueForm Form, string? Placeholder)
{
    /// <summary>The words to choose from, if there are only a few.</summary>
    public Func<string[]> Choices { get; init; } = () => [];

    public long? Least { get; init; }

    public long? Most { get; init; }

    /// <summary>The items of a value that comes as one text. It undoes <see cref="Join"/>.</summary>
    public Func<string, string[]> Split { get; init; } = text => [text];

    /// <summary>A value as one text, where there is no room for a list: in a field of the form, or on an axis.</summary>
    public static string Join(IEnumerable<string> items) => string.Join(" & ", items);

    /// <summary>The same value in its one spelling, so that values can be compared as text.</summary>
    /// <exception cref="BadInputException">It is no such value. The message calls the setting <paramref name="what"/>.</exception>
    public abstract string[] Spell(string[] items, string what);
}

/// <summary>The notation of a type. <c>Parse</c> takes the items, and what to call the setting in an error.</summary>
internal sealed record Notation<T>(ValueForm Form, string? Placeholder, Func<string[], string, T> Parse, Func<T, string[]> Write)
    : Notation(Form, Placeholder)
{
    public override string[] Spell(string[] items, string what) => Write(Parse(items, what));
}
