using System.Collections.Immutable;

namespace Doorway.Model;

/// <summary>The values that a register, an argument or a result can take. Engines see them as codes from 0.</summary>
public abstract class Domain
{
    /// <summary>The most values that an exhaustive search will try for one read.</summary>
    internal const long EnumerableSize = 1 << 16;

    /// <summary>Without a <paramref name="name"/>, the derived class makes one when it is asked for.</summary>
    private protected Domain(long size, string name = "")
    {
        Size = size;
        Name = name;
    }

    /// <summary><c>false</c> and <c>true</c>.</summary>
    public static Domain<bool> Bool { get; } = new BoolDomain();

    /// <summary>No value: the argument or result of an operation that has none.</summary>
    public static Domain<None> None { get; } = new NoneDomain();

    /// <summary>0, 1, 2 and so on. Too many for <c>check</c> to try when a safe register flickers.</summary>
    public static Domain<int> Naturals { get; } = Range(0, int.MaxValue);

    /// <summary>How many values there are.</summary>
    public long Size { get; }

    internal virtual string Name { get; }

    /// <summary>The type of its values in C#, if they have one.</summary>
    internal virtual Type? TypeOfValues => null;

    /// <summary>The protocol's own objects from which decoded values come: the arrays of listed values, and the maps of <c>As</c>.</summary>
    internal virtual IEnumerable<object> Sources => [];

    /// <summary>The integers from <paramref name="lowest"/> to <paramref name="highest"/>, both included.</summary>
    public static Domain<int> Range(int lowest, int highest) =>
        lowest <= highest ? new RangeDomain(lowest, highest) : throw ProtocolException.Here($"the range {lowest}..{highest} is empty");

    /// <summary>0 to <paramref name="highest"/>, or <see cref="Naturals"/> when there is no bound.</summary>
    public static Domain<int> UpTo(int? highest) => highest is { } bound ? Range(0, bound) : Naturals;

    /// <summary>Exactly these values.</summary>
    public static Domain<T> Of<T>(params IEnumerable<T> values) => ListDomain<T>.From(values);

    /// <summary>The members of an enum.</summary>
    public static Domain<T> Enum<T>()
        where T : struct, Enum => ListDomain<T>.From(System.Enum.GetValues<T>(), typeof(T).Name);

    /// <summary>The values of <paramref name="domain"/>, and <c>null</c> for "nothing yet".</summary>
    public static Domain<T?> Optional<T>(Domain<T> domain)
        where T : struct => new OptionalDomain<T>(domain);

    /// <summary>Every pair. Nest pairs, and name their fields with <see cref="Domain{T}.As"/>, to get a record.</summary>
    public static Domain<(T1, T2)> Pair<T1, T2>(Domain<T1> first, Domain<T2> second) => new PairDomain<T1, T2>(first, second);

    /// <summary>Every sequence of <paramref name="length"/> values, for one register that holds them all.</summary>
    public static Domain<ImmutableArray<T>> Sequence<T>(Domain<T> element, int length) => new SequenceDomain<T>(element, length);

    internal abstract string Format(long code);

    /// <summary>The value as a history has it, or null if no history can.</summary>
    internal virtual string? JsonOf(long code) => null;

    /// <summary>The code of a value in a history, or a negative number if it is none of this domain.</summary>
    internal virtual long CodeOfJson(string json) => -1;

    /// <summary>The value as the traces of an edition have it.</summary>
    internal virtual string Format(long code, Edition edition) => Format(code);

    /// <summary>The code here of a value of another domain, or a negative number if it has none.</summary>
    internal abstract long Translate(Domain other, long code);

    private protected static long Product(long size, Domain factor) =>
        size <= (long.MaxValue - 1) / factor.Size
            ? size * factor.Size
            : throw ProtocolException.Here("this domain does not fit a 63-bit register; narrow its parts");

    /// <inheritdoc/>
    public override string ToString() => Name;
}

/// <summary>A domain whose values have the type <typeparamref name="T"/>.</summary>
public abstract class Domain<T> : Domain
{
    private protected Domain(long size, string name = "")
        : base(size, name) { }

    internal sealed override Type TypeOfValues => typeof(T);

    /// <summary>The same values as another type, such as a record for a pair. The two maps must be inverses.</summary>
    public Domain<TRecord> As<TRecord>(Func<T, TRecord> wrap, Func<TRecord, T> unwrap) => new MappedDomain<T, TRecord>(this, wrap, unwrap);

    /// <summary>The value's code, or a negative number if it is outside the domain.</summary>
    internal abstract long Encode(T value);

    internal abstract T Decode(long code);

    internal sealed override string Format(long code) => Format(code, Edition.Current);

    internal abstract override string Format(long code, Edition edition);

    /// <summary>How a message about a value without a code ends.</summary>
    internal string Excludes(T value) => $"outside its domain {this}{(AdviceOn(value) is { } advice ? $"; {advice}" : "")}";

    /// <summary>Why a value has no code, and what to do, where the domain's name does not show that.</summary>
    internal virtual string? AdviceOn(T value) => null;

    internal sealed override string JsonOf(long code) => JsonValues.Write(Decode(code));

    internal sealed override long CodeOfJson(string json) => JsonValues.TryRead<T>(json, out var value) ? Encode(value) : -1;

    internal sealed override long Translate(Domain other, long code) => other is Domain<T> alike ? Encode(alike.Decode(code)) : -1;
}
