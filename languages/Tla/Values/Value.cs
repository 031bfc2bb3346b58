using System.Text;

namespace Doorway.Languages.Tla;

/// <summary>A value of TLA+. Values never change, and all of them have one order, which is the one that <c>CHOOSE</c> goes by.</summary>
internal abstract class Value : IEquatable<Value>, IComparable<Value>
{
    private const int LongestQuote = 200;

    /// <summary>The same for equal values, on every machine.</summary>
    public ulong Hash { get; protected init; }

    /// <summary>How deeply it nests.</summary>
    public int Depth { get; private set; }

    /// <summary>How many values it is made of.</summary>
    public int Weight { get; private set; } = 1;

    /// <summary>Values of different kinds are ordered by this.</summary>
    protected abstract int Rank { get; }

    /// <summary>The greatest number in it, or the size of its largest set or function if that is more. No finite model exceeds some such.</summary>
    public double Magnitude =>
        this switch
        {
            Integer integer => Math.Abs((double)integer.Number),
            Set set => set.Elements.Select(element => element.Magnitude).Append(set.Count).Max(),
            Function function => function.Values.Select(value => value.Magnitude).Append(function.Keys.Magnitude).Max(),
            _ => 0,
        };

    /// <summary>The length of the longest sequence or tuple in it.</summary>
    public int LongestSequence =>
        this switch
        {
            Set set => set.Elements.Select(element => element.LongestSequence).Append(0).Max(),
            Function function => function
                .Values.Select(value => value.LongestSequence)
                .Append(function.Keys.IsFromOne ? function.Keys.Count : 0)
                .Max(),
            _ => 0,
        };

    /// <summary>For an error message.</summary>
    public string Quoted => Format(LongestQuote);

    public bool Equals(Value? other) => ReferenceEquals(this, other) || other is not null && Hash == other.Hash && CompareTo(other) == 0;

    public sealed override bool Equals(object? other) => Equals(other as Value);

    public sealed override int GetHashCode() => (int)Hash;

    public int CompareTo(Value? other) =>
        ReferenceEquals(this, other) ? 0
        : Rank != other!.Rank ? Rank - other.Rank
        : CompareToAlike(other);

    /// <summary>In the notation of TLA+, cut off after about so many letters.</summary>
    public string Format(int most)
    {
        var text = new StringBuilder();
        Write(text, most);
        return text.Length > most ? $"{text.ToString(0, most)}..." : text.ToString();
    }

    public sealed override string ToString() => Format(int.MaxValue);

    public abstract void Write(StringBuilder text, int most);

    /// <summary>Throws if it is, or holds, a set whose elements cannot be compared with each other.</summary>
    public virtual void RequireComparable() { }

    protected static ulong Mix(ulong hash, ulong part) =>
        ((hash = (hash ^ part) * 0x9E3779B97F4A7C15) ^ hash >> 29) * 0xBF58476D1CE4E5B9 + 1;

    protected static int Compare(Value[] some, Value[] others)
    {
        var order = some.Length - others.Length;
        for (var k = 0; order == 0 && k < some.Length; k++)
            order = some[k].CompareTo(others[k]);
        return order;
    }

    protected static void WriteAll(
        StringBuilder text,
        int most,
        (string Open, string Between, string Close) marks,
        int count,
        Action<int> write
    )
    {
        text.Append(marks.Open);
        for (var k = 0; k < count && text.Length <= most; k++)
        {
            text.Append(k == 0 ? "" : marks.Between);
            write(k);
        }

        text.Append(marks.Close);
    }

    /// <summary>For a constructor: takes in the parts, within the limits, and returns a hash with theirs.</summary>
    protected ulong Hold(ulong hash, ReadOnlySpan<Value> parts)
    {
        var (depth, weight) = (Depth - 1, (long)Weight);
        foreach (var part in parts)
        {
            hash = Mix(hash, part.Hash);
            depth = Math.Max(depth, part.Depth);
            weight += part.Weight;
        }

        if (depth >= Limits.ValueDepth || weight > Limits.ValueWeight)
            throw new TlaException($"this value is beyond the limits of {Limits.ValueDepth} levels and {Limits.ValueWeight:N0} parts");
        (Depth, Weight) = (depth + 1, (int)weight);
        return hash;
    }

    protected abstract int CompareToAlike(Value other);
}

internal sealed class Truth : Value
{
    public static readonly Truth True = new(true);
    public static readonly Truth False = new(false);

    private Truth(bool isTrue)
    {
        IsTrue = isTrue;
        Hash = Mix(1, isTrue ? 2UL : 3UL);
    }

    public bool IsTrue { get; }

    protected override int Rank => 1;

    public static Truth Of(bool isTrue) => isTrue ? True : False;

    public override void Write(StringBuilder text, int most) => text.Append(IsTrue ? "TRUE" : "FALSE");

    protected override int CompareToAlike(Value other) => IsTrue.CompareTo(((Truth)other).IsTrue);
}

/// <summary>Of 32 bits, as in TLC.</summary>
internal sealed class Integer : Value
{
    private const int Kept = 1024;
    private static readonly Integer[] Small = [.. Enumerable.Range(-1, Kept).Select(number => new Integer(number))];

    private Integer(int number)
    {
        Number = number;
        Hash = Mix(0x5555_0000_0000, (uint)number);
    }

    public int Number { get; }

    protected override int Rank => 2;

    public static Integer Of(long number) =>
        (ulong)(number + 1) < Kept ? Small[number + 1]
        : number == (int)number ? new((int)number)
        : throw new TlaException($"{number} does not fit 32 bits");

    public override void Write(StringBuilder text, int most) => text.Append(Number);

    protected override int CompareToAlike(Value other) => Number.CompareTo(((Integer)other).Number);
}

/// <summary>A string or a model value. As in TLC, they are ordered by their first mention.</summary>
internal sealed class Word : Value
{
    private readonly int mention;

    public Word(string text, bool isModelValue, int mention)
    {
        Text = text;
        IsModelValue = isModelValue;
        this.mention = mention;
        Hash = text.Aggregate(Mix(0x7777_0000_0000, isModelValue ? 1UL : 0), (hash, letter) => Mix(hash, letter));
    }

    public string Text { get; }

    public bool IsModelValue { get; }

    protected override int Rank => IsModelValue ? 0 : 3;

    public override void Write(StringBuilder text, int most) =>
        text.Append(IsModelValue ? Text : $"\"{Text.Replace(@"\", @"\\").Replace("\"", "\\\"").Replace("\n", @"\n")}\"");

    protected override int CompareToAlike(Value other) =>
        mention != ((Word)other).mention ? mention.CompareTo(((Word)other).mention) : string.CompareOrdinal(Text, ((Word)other).Text);
}
