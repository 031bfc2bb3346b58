using System.Text;

namespace Doorway.Languages.Tla;

/// <summary>A function with a finite domain. Tuples, sequences and records are functions too.</summary>
internal sealed class Function : Value
{
    private bool isComparable;

    /// <summary>The values are in the order of the keys.</summary>
    public Function(Set keys, Value[] values)
    {
        Keys = keys;
        Values = values;
        Hash = Hold(Hold(6, [keys]), values);
    }

    public Set Keys { get; }

    public Value[] Values { get; }

    protected override int Rank => 4;

    public Value this[Value key] => Keys.IndexOf(key) is >= 0 and var index ? Values[index] : throw OutsideDomain(key, Keys);

    public static Function Tuple(params Value[] values) => new(Set.UpTo(Set.Size(values.Length)), values);

    /// <summary>Of two pairs with one key, the first counts.</summary>
    public static Function Of(IEnumerable<(Value Key, Value Value)> pairs)
    {
        var sorted = pairs.DistinctBy(pair => pair.Key).OrderBy(pair => pair.Key).ToArray();
        return new(new(Array.ConvertAll(sorted, pair => pair.Key)), Array.ConvertAll(sorted, pair => pair.Value));
    }

    public static TlaException OutsideDomain(Value key, Set keys) =>
        new($"a function is applied to {key.Quoted}, and its domain is {keys.Quoted}");

    /// <summary>How a key reads after a variable's name: <c>[1]</c>, or <c>.field</c>.</summary>
    public static string Selector(Value key) =>
        IsField(key) ? $".{((Word)key).Text}"
        : key is Function { Keys: { IsFromOne: true, Count: > 1 } } tuple ? $"[{string.Join(", ", tuple.Values.AsEnumerable())}]"
        : $"[{key}]";

    public Function With(int index, Value value)
    {
        var values = (Value[])Values.Clone();
        values[index] = value;
        return new(Keys, values);
    }

    public override void RequireComparable()
    {
        for (var k = 0; k < Values.Length && !isComparable; k++)
            Values[k].RequireComparable();
        isComparable = true;
    }

    public override void Write(StringBuilder text, int most)
    {
        var isRecord = !Keys.IsFromOne && Array.TrueForAll(Keys.Elements, IsField);
        WriteAll(
            text,
            most,
            Keys.IsFromOne ? ("<<", ", ", ">>")
                : isRecord ? ("[", ", ", "]")
                : ("(", " @@ ", ")"),
            Values.Length,
            k =>
            {
                if (!Keys.IsFromOne)
                    text.Append(isRecord ? $"{((Word)Keys.Elements[k]).Text} |-> " : $"{Keys.Elements[k].Format(most)} :> ");
                Values[k].Write(text, most);
            }
        );
    }

    protected override int CompareToAlike(Value other) =>
        Keys.CompareTo(((Function)other).Keys) is not 0 and var order ? order : Compare(Values, ((Function)other).Values);

    private static bool IsField(Value key) =>
        key is Word { IsModelValue: false, Text: var text }
        && text.Any(char.IsAsciiLetter)
        && text.All(letter => char.IsAsciiLetterOrDigit(letter) || letter == '_');
}
