using System.Globalization;

namespace Doorway.Model;

/// <summary>Values that the protocol has listed. A read gives the listed one, so only a value with the same contents has its code.</summary>
internal sealed class ListDomain<T> : Domain<T>
{
    private const int MostInName = 8;

    private static readonly bool EqualsIsExact = ValueEquality.IsExact(typeof(T), textsByValue: true);

    private readonly T[] values;
    private readonly string? name;
    private string[]? texts;

    private ListDomain(T[] values, string? name)
        : base(values.Length > 0 ? values.Length : throw ProtocolException.Here("a domain needs at least one value"))
    {
        this.values = values;
        this.name = name;
    }

    internal override string Name => name ?? $"{{{ValueText.Join(Texts, MostInName)}}}";

    internal override IEnumerable<object> Sources => ValueEquality.IsExact(typeof(T), textsByValue: false) ? [] : [values];

    private string[] Texts => texts ??= TextsApart();

    /// <summary>A value that is given twice is listed once.</summary>
    public static ListDomain<T> From(IEnumerable<T> values, string? name = null) =>
        new([.. values.Distinct(EqualsIsExact ? null : EqualityComparer<T>.Create(AreSame, value => value?.GetHashCode() ?? 0))], name);

    internal override long Encode(T value)
    {
        for (var code = 0; code < values.Length; code++)
            if (AreSame(values[code], value))
                return code;
        return -1;
    }

    internal override T Decode(long code) => values[code];

    internal override string Format(long code, Edition edition) =>
        edition == Edition.First ? Convert.ToString(values[code], CultureInfo.InvariantCulture) ?? "" : Texts[code];

    internal override string? AdviceOn(T value)
    {
        if (Array.FindIndex(values, each => EqualityComparer<T>.Default.Equals(each, value)) is >= 0 and var equal)
            return $"it is equal to the listed {Texts[equal]}, but code can tell the two apart, so list both";
        if (value is null or string or ValueType)
            return null;
        return Array.Exists(values, each => each?.GetType() == value.GetType() && ValueText.Of(each) == ValueText.Of(value))
            ? "it is another object than the listed one; each process has its own copy of the class, so keep listed objects in static readonly fields"
            : "a domain takes no new objects, so number the nodes in an array (setup.Array), and use their numbers for references";
    }

    private static bool AreSame(T? one, T? other) =>
        EqualityComparer<T>.Default.Equals(one, other) && (EqualsIsExact || ValueEquality.HaveSameContents(one, other));

    // Values that read alike, such as two plain objects, are told apart by their places in the list.
    private string[] TextsApart()
    {
        var plain = Array.ConvertAll(values, value => ValueText.Of(value));
        var counts = plain.CountBy(text => text).ToDictionary();
        return [.. plain.Select((text, code) => counts[text] > 1 ? $"{text} #{code}" : text)];
    }
}
