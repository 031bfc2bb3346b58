using System.Collections.Concurrent;
using System.Numerics;

namespace Doorway.Languages.Tla;

/// <summary>
/// Gives each value a code of 63 bits, for registers and traces. A small value is spelled out in its code, so any silo can read it. A
/// larger one gets its hash, which only an OS process that has met the value can turn back.
/// </summary>
internal sealed class ValueCodes
{
    private const int SpelledBits = 62;
    private const int TagBits = 3;
    private const int WordBits = 14;
    private const int MostKept = 5_000_000;

    private readonly ConcurrentDictionary<long, Value> kept = [];

    /// <summary>By some bits of its hash, which no edit elsewhere in the module changes. Null where two have the same.</summary>
    private readonly Dictionary<ulong, Word?> words = [];
    private int count;

    public ValueCodes(IEnumerable<Word> known)
    {
        foreach (var word in known)
        {
            words[Short(word)] = words.TryGetValue(Short(word), out var other) && !word.Equals(other) ? null : word;
            kept[Hashed(word)] = word;
        }
    }

    private enum Tag
    {
        Truth,
        Natural,
        Negative,
        Word,
        Set,
        Sequence,
        Function,
    }

    public long Encode(Value value)
    {
        var bits = new Bits();
        if (Spell(value, ref bits))
            return (long)bits.All;
        if (!kept.TryGetValue(Hashed(value), out var known) && Interlocked.Increment(ref count) > MostKept)
            throw new TlaException($"the variables have taken over {MostKept:N0} large values, which is the limit; add a CONSTRAINT");
        return value.Equals(known ?? kept.GetOrAdd(Hashed(value), value))
            ? Hashed(value)
            : throw new TlaException($"{value.Quoted} has the same hash as another value, and cannot be told from it");
    }

    /// <summary>Null for the code of a large value that this OS process has not met, and for any that is no code.</summary>
    public Value? Decode(long code)
    {
        if (code >> SpelledBits != 0)
            return kept.GetValueOrDefault(code);
        var bits = new Bits { All = (ulong)code };
        return Read(ref bits);
    }

    private static long Hashed(Value value) => (long)(value.Hash >> 2 | 1UL << SpelledBits);

    private static ulong Short(Word word) => word.Hash >> (64 - WordBits);

    private bool Spell(Value value, ref Bits bits) =>
        value switch
        {
            Truth truth => bits.Put((ulong)Tag.Truth, TagBits) && bits.Put(truth.IsTrue ? 1UL : 0, 1),
            Integer { Number: >= 0 and var number } => bits.Put((ulong)Tag.Natural, TagBits) && bits.PutNumber(number),
            Integer { Number: var number } => bits.Put((ulong)Tag.Negative, TagBits) && bits.PutNumber(~number),
            Word word => word.Equals(words.GetValueOrDefault(Short(word)))
                && bits.Put((ulong)Tag.Word, TagBits)
                && bits.Put(Short(word), WordBits),
            Set set => bits.Put((ulong)Tag.Set, TagBits) && SpellAll(set.Elements, ref bits),
            Function { Keys.IsFromOne: true } sequence => bits.Put((ulong)Tag.Sequence, TagBits) && SpellAll(sequence.Values, ref bits),
            _ => bits.Put((ulong)Tag.Function, TagBits)
                && SpellAll(((Function)value).Keys.Elements, ref bits)
                && SpellAll(((Function)value).Values, ref bits),
        };

    private bool SpellAll(Value[] values, ref Bits bits)
    {
        var fits = bits.PutNumber(values.Length);
        for (var k = 0; fits && k < values.Length; k++)
            fits = Spell(values[k], ref bits);
        return fits;
    }

    private Value? Read(ref Bits bits) =>
        bits.Used >= SpelledBits
            ? null
            : (Tag)bits.Take(TagBits) switch
            {
                Tag.Truth => Truth.Of(bits.Take(1) == 1),
                Tag.Natural => Integer.Of(bits.TakeNumber()),
                Tag.Negative => Integer.Of(~bits.TakeNumber()),
                Tag.Word => words.GetValueOrDefault(bits.Take(WordBits)),
                Tag.Set => ReadAll(ref bits) is { } elements ? Set.Of(elements) : null,
                Tag.Sequence => ReadAll(ref bits) is { } values ? Function.Tuple(values) : null,
                _ => ReadAll(ref bits) is { } keys && ReadAll(ref bits) is { } values ? Function.Of(keys.Zip(values)) : null,
            };

    private Value[]? ReadAll(ref Bits bits)
    {
        var values = new Value[Math.Min(bits.TakeNumber(), SpelledBits)];
        for (var k = 0; k < values.Length; k++)
        {
            if (Read(ref bits) is not { } value)
                return null;
            values[k] = value;
        }

        return values;
    }

    /// <summary>Read and written from the lowest. A number is as many zeros as it has digits beyond the first, a one, and those digits.</summary>
    private struct Bits
    {
        public ulong All;
        public int Used;

        public bool Put(ulong value, int width)
        {
            All |= value << Used;
            return (Used += width) <= SpelledBits;
        }

        public bool PutNumber(int number)
        {
            var digits = BitOperations.Log2((uint)number + 1);
            return Put(1UL << digits, digits + 1) && Put((ulong)number + 1 - (1UL << digits), digits);
        }

        public ulong Take(int width)
        {
            var value = All & ((1UL << width) - 1);
            All >>= width;
            Used += width;
            return value;
        }

        public int TakeNumber()
        {
            var digits = Math.Min(BitOperations.TrailingZeroCount(All), 31);
            Take(digits + 1);
            return (int)((Take(digits) + (1UL << digits) - 1) & int.MaxValue);
        }
    }
}
