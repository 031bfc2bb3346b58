namespace Doorway.Model;

/// <summary>
/// Every value of a type, numbered as they come. Two are the same if a history could not tell them apart. The codes differ from one
/// program to the next, so no register can have this domain.
/// </summary>
internal sealed class OpenDomain<T>() : Domain<T>(int.MaxValue, $"any {typeof(T).PlainName()}")
{
    private readonly Dictionary<string, int> codes = [];
    private readonly List<T> values = [];

    internal override long Encode(T value)
    {
        var spelling = JsonValues.Spell(value);
        if (codes.TryAdd(spelling, values.Count))
            values.Add(value);
        return codes[spelling];
    }

    internal override T Decode(long code) => values[(int)code];

    internal override string Format(long code, Edition edition) => JsonValues.Write(Decode(code));
}
