namespace Doorway.Checker.Tests.Messages;

/// <summary>What a rule can name. The values below <see cref="Token"/> are the numbers themselves.</summary>
internal enum Word
{
    // Messages, which stand for themselves.
    Token = 5,
    Ask,
    Grant,
    Deny,
    Release,
    Ping,

    // The two alarms. Each comes to the handler as a message of that name.
    Bell,
    Beat,

    // What a step is told.
    Me,
    Next,
    From,
    Message,

    // Fields. A wait with a timeout leaves in Late whether it timed out.
    Has,
    Wants,
    Asked,
    Busy,
    First,
    Second,
    Late,
}

internal enum Act
{
    /// <summary>The field X gets the value Y.</summary>
    Set,

    /// <summary>Process X, modulo their number, is sent Y.</summary>
    Send,

    /// <summary>The others are sent X.</summary>
    Broadcast,

    /// <summary>The alarm X is set to Y ticks, or cancelled if that is 0.</summary>
    Alarm,

    /// <summary>Skips the rest of the table.</summary>
    Stop,

    /// <summary>Goes back to the top of the table.</summary>
    Retry,
    GiveUp,

    /// <summary>Waits until the field X is not 0.</summary>
    Await,

    /// <summary>The same, for at most Y ticks.</summary>
    AwaitWithin,

    /// <summary>Waits for Y ticks.</summary>
    Sleep,
}

internal sealed record Deed(Act Act, Word X = 0, Word Y = 0)
{
    public bool IsWait => Act >= Act.Await;

    public override string ToString() => $"{Act} {X} {Y}";
}

internal sealed record Test(Word Left, bool IsEqual, Word Right)
{
    public override string ToString() => $"{Left}{(IsEqual ? "=" : "≠")}{Right}";
}

/// <summary>A line of a table, whose deeds are done if all its tests pass. Only the last deed may wait, or leave the line.</summary>
internal sealed record Rule(Test[] Tests, Deed[] Deeds)
{
    /// <summary>Reads rules such as <c>wants=1 has≠1: set has 1, stop</c>, with semicolons between them.</summary>
    public static Rule[] Table(string text) => [.. Parts(text, ';').Select(Parse)];

    public override string ToString() => $"{string.Join(' ', Tests.AsEnumerable())}: {string.Join(", ", Deeds.AsEnumerable())}";

    private static Rule Parse(string text)
    {
        var halves = text.Split(':');
        var tests =
            from test in halves.Length == 1 ? [] : Parts(halves[0], ' ')
            let sides = test.Split('=', '≠')
            select new Test(WordOf(sides[0]), test.Contains('='), WordOf(sides[1]));
        var deeds =
            from deed in Parts(halves[^1], ',')
            let words = Parts($"{deed} 0 0", ' ')
            select new Deed(Enum.Parse<Act>(words[0], ignoreCase: true), WordOf(words[1]), WordOf(words[2]));
        return new([.. tests], [.. deeds]);
    }

    private static string[] Parts(string text, char separator) =>
        text.Split(separator, StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);

    private static Word WordOf(string text) => Enum.Parse<Word>(text, ignoreCase: true);
}

/// <summary>The fields of one process, with four bits for each.</summary>
internal readonly record struct Fields(int Bits)
{
    public int this[Word field] => Bits >> ShiftOf(field) & 15;

    public Fields With(Word field, int value) => new(Bits & ~(15 << ShiftOf(field)) | value << ShiftOf(field));

    private static int ShiftOf(Word field) => 4 * (field - Word.Has);
}

/// <summary>What gives words their values in one step.</summary>
internal readonly record struct Scope(int Processes, int Me, int From = 0, int Message = 0)
{
    public int ValueOf(Word word, Fields fields) =>
        word switch
        {
            < Word.Me => (int)word,
            Word.Me => Me,
            Word.Next => (Me + 1) % Processes,
            Word.From => From,
            Word.Message => Message,
            _ => fields[word],
        };

    public bool Admits(Rule rule, Fields fields)
    {
        foreach (var test in rule.Tests)
            if (ValueOf(test.Left, fields) == ValueOf(test.Right, fields) != test.IsEqual)
                return false;
        return true;
    }
}
