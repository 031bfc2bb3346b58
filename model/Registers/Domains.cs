using System.Globalization;

namespace Doorway.Model;

internal sealed class BoolDomain() : Domain<bool>(2, "bool")
{
    internal override long Encode(bool value) => value ? 1 : 0;

    internal override bool Decode(long code) => code != 0;

    internal override string Format(long code) => code != 0 ? "true" : "false";
}

internal sealed class RangeDomain(int lowest, int highest)
    : Domain<int>((long)highest - lowest + 1, highest == int.MaxValue ? $"{lowest}.." : $"{lowest}..{highest}")
{
    internal override long Encode(int value) => value <= highest ? (long)value - lowest : -1;

    internal override int Decode(long code) => (int)(code + lowest);

    internal override string Format(long code) => Decode(code).ToString(CultureInfo.InvariantCulture);
}

internal sealed class ListDomain<T>(T[] values)
    : Domain<T>(values.Length > 0 ? values.Length : throw ProtocolException.Here("a domain needs at least one value"), typeof(T).Name)
{
    internal override long Encode(T value) => Array.IndexOf(values, value);

    internal override T Decode(long code) => values[code];

    internal override string Format(long code) => Convert.ToString(values[code], CultureInfo.InvariantCulture) ?? "";
}

internal sealed class OptionalDomain<T>(Domain<T> inner) : Domain<T?>(inner.Size + 1, $"{inner}?") where T : struct
{
    internal override long Encode(T? value) => value is not { } present ? 0 : inner.Encode(present) is >= 0 and var code ? code + 1 : -1;

    internal override T? Decode(long code) => code == 0 ? null : inner.Decode(code - 1);

    internal override string Format(long code) => code == 0 ? "none" : inner.Format(code - 1);
}

internal sealed class PairDomain<T1, T2>(Domain<T1> first, Domain<T2> second) : Domain<(T1, T2)>(Product(first, second), $"({first}, {second})")
{
    internal override long Encode((T1, T2) value)
    {
        var (high, low) = (first.Encode(value.Item1), second.Encode(value.Item2));
        return high < 0 || low < 0 ? -1 : high * second.Size + low;
    }

    internal override (T1, T2) Decode(long code) => (first.Decode(code / second.Size), second.Decode(code % second.Size));

    internal override string Format(long code) => $"({first.Format(code / second.Size)}, {second.Format(code % second.Size)})";

    private static long Product(Domain a, Domain b) =>
        a.Size <= (long.MaxValue - 1) / b.Size ? a.Size * b.Size : throw ProtocolException.Here($"the pair ({a}, {b}) does not fit a 63-bit register; narrow one side");
}

internal sealed class MappedDomain<TInner, T>(Domain<TInner> inner, Func<TInner, T> wrap, Func<T, TInner> unwrap) : Domain<T>(inner.Size, inner.Name)
{
    internal override long Encode(T value) => inner.Encode(unwrap(value));

    internal override T Decode(long code) => wrap(inner.Decode(code));

    internal override string Format(long code) => inner.Format(code);
}
