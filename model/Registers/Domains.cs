using System.Collections.Immutable;
using System.Globalization;

namespace Doorway.Model;

internal sealed class BoolDomain() : Domain<bool>(2, "bool")
{
    internal override long Encode(bool value) => value ? 1 : 0;

    internal override bool Decode(long code) => code != 0;

    internal override string Format(long code, Edition edition) => code != 0 ? "true" : "false";
}

internal sealed class RangeDomain(int lowest, int highest)
    : Domain<int>((long)highest - lowest + 1, highest == int.MaxValue ? $"{lowest}.." : $"{lowest}..{highest}")
{
    internal override long Encode(int value) => value <= highest ? (long)value - lowest : -1;

    internal override int Decode(long code) => (int)(code + lowest);

    internal override string Format(long code, Edition edition) => Decode(code).ToString(CultureInfo.InvariantCulture);
}

internal sealed class OptionalDomain<T>(Domain<T> inner) : Domain<T?>(inner.Size + 1)
    where T : struct
{
    internal override string Name => $"{inner}?";

    internal override IEnumerable<object> Sources => inner.Sources;

    internal override long Encode(T? value) =>
        value is not { } present ? 0
        : inner.Encode(present) is >= 0 and var code ? code + 1
        : -1;

    internal override T? Decode(long code) => code == 0 ? null : inner.Decode(code - 1);

    internal override string Format(long code, Edition edition) => code == 0 ? "none" : inner.Format(code - 1, edition);

    internal override string? AdviceOn(T? value) => inner.AdviceOn(value!.Value);
}

internal sealed class PairDomain<T1, T2>(Domain<T1> first, Domain<T2> second) : Domain<(T1, T2)>(Product(first.Size, second))
{
    internal override string Name => $"({first}, {second})";

    internal override IEnumerable<object> Sources => first.Sources.Concat(second.Sources);

    internal override long Encode((T1, T2) value)
    {
        var high = first.Encode(value.Item1);
        var low = second.Encode(value.Item2);
        return high < 0 || low < 0 ? -1 : high * second.Size + low;
    }

    internal override (T1, T2) Decode(long code) => (first.Decode(code / second.Size), second.Decode(code % second.Size));

    internal override string Format(long code, Edition edition) =>
        $"({first.Format(code / second.Size, edition)}, {second.Format(code % second.Size, edition)})";

    internal override string? AdviceOn((T1, T2) value) =>
        first.Encode(value.Item1) < 0 ? first.AdviceOn(value.Item1) : second.AdviceOn(value.Item2);
}

internal sealed class SequenceDomain<T>(Domain<T> element, int length)
    : Domain<ImmutableArray<T>>(Enumerable.Repeat(element, length).Aggregate(1L, Product))
{
    internal override string Name => $"[{length} of {element}]";

    internal override IEnumerable<object> Sources => element.Sources;

    internal override long Encode(ImmutableArray<T> values)
    {
        if (values.IsDefault || values.Length != length)
            return -1;
        var code = 0L;
        for (var k = length - 1; k >= 0 && code >= 0; k--)
            code = element.Encode(values[k]) is >= 0 and var digit ? code * element.Size + digit : -1;
        return code;
    }

    internal override ImmutableArray<T> Decode(long code) => [.. Digits(code).Select(element.Decode)];

    internal override string Format(long code, Edition edition) =>
        $"[{string.Join(", ", Digits(code).Select(digit => element.Format(digit, edition)))}]";

    internal override string? AdviceOn(ImmutableArray<T> values) =>
        values.IsDefault || values.Length != length
            ? $"a Sequence always has {Names.Count(length, "value")}, so fill the unused places, as with the null of a Domain.Optional"
            : element.AdviceOn(values.First(value => element.Encode(value) < 0));

    private IEnumerable<long> Digits(long code)
    {
        for (var k = 0; k < length; k++, code /= element.Size)
            yield return code % element.Size;
    }
}

internal sealed class MappedDomain<TInner, T>(Domain<TInner> inner, Func<TInner, T> wrap, Func<T, TInner> unwrap) : Domain<T>(inner.Size)
{
    internal override string Name => inner.Name;

    internal override IEnumerable<object> Sources => inner.Sources.Append(wrap);

    internal override long Encode(T value) => inner.Encode(unwrap(value));

    internal override T Decode(long code) => wrap(inner.Decode(code));

    internal override string Format(long code, Edition edition)
    {
        try
        {
            if (edition != Edition.First && Decode(code) is var value && !ValueText.SaysNothing(value))
                return ValueText.Of(value);
        }
        catch (Exception)
        {
            // A flickering read can give a value that the protocol's map refuses. The step that shows this must still be told.
        }

        return inner.Format(code, edition);
    }

    internal override string? AdviceOn(T value) => inner.AdviceOn(unwrap(value));
}

internal sealed class NoneDomain() : Domain<None>(1, "none")
{
    internal override long Encode(None value) => 0;

    internal override None Decode(long code) => default;

    internal override string Format(long code, Edition edition) => "";
}
