using System.Numerics;
using System.Runtime.CompilerServices;

namespace Doorway.Checker;

/// <summary>Some bits of one word of a packed state. The default has none, and always reads 0.</summary>
internal readonly unsafe record struct BitField(int Index, int Word, int Shift, ulong Mask)
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Read(ulong* state) => (int)(state[Word] >> Shift & Mask);

    /// <summary>What to xor into the word to turn one value into the other.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong Change(int from, int to) => (uint)to <= Mask ? (ulong)(from ^ to) << Shift : throw new FieldOverflowException(Index);

    public void Write(ulong* state, int value) => state[Word] ^= Change(Read(state), value);

    public void Increment(ulong* state) => Write(state, Read(state) + 1);
}

/// <summary>A table has outgrown its field. The search starts again with a wider one, and keeps the tables.</summary>
internal sealed class FieldOverflowException(int index) : Exception
{
    public int Field => index;
}

/// <summary>Packs a node for each process, a state for each register and a state for the monitors into as few words as will do.</summary>
internal sealed unsafe class StateLayout
{
    private const int MostBits = 31;
    private const int LeastMonitorBits = 8;
    private const int FirstBits = 10;

    public StateLayout(int[] bits)
    {
        Bits = bits;
        Fields = new BitField[bits.Length];
        var used = 0;
        for (var k = 0; k < bits.Length; k++)
        {
            if (used + bits[k] > 64)
            {
                Words = Words + 1;
                used = 0;
            }

            // Nobody can tell how many states the monitors will have, so they get whatever is left.
            if (k == bits.Length - 1 && bits[k] > 0)
                bits[k] = Math.Min(MostBits, 64 - used);
            Fields[k] = new(k, Words - 1, used, (1UL << bits[k]) - 1);
            used += bits[k];
        }
    }

    public int[] Bits { get; }

    public BitField[] Fields { get; }

    public BitField Monitors => Fields[^1];

    public int Words { get; } = 1;

    /// <summary>
    /// Runs a search with fields for so many values each, and again with a wider layout for as long as some value outgrows its field.
    /// </summary>
    public static T Fit<T>(IEnumerable<long> sizes, bool hasMonitors, Func<StateLayout, T> search)
    {
        var layout = new StateLayout([.. sizes.Select(BitsFor), hasMonitors ? LeastMonitorBits : 0]);
        while (true)
        {
            try
            {
                return search(layout);
            }
            catch (FieldOverflowException overflow)
            {
                layout = layout.Widen(overflow.Field);
            }
        }
    }

    public StateLayout Widen(int field)
    {
        int[] wider = [.. Bits];
        wider[field] = Math.Min(
            MostBits,
            Bits[field]
                + (
                    Bits[field] > 0 ? 8
                    : field < Bits.Length - 1 ? FirstBits
                    : 16
                )
        );

        // A field gets its first bits as a search begins, when the monitors can still give back what they were left.
        if (Bits[field] == 0 && field < Bits.Length - 1)
            wider[^1] = Math.Min(Bits[^1], LeastMonitorBits);
        return new(wider);
    }

    /// <summary>Leaves the monitors blank.</summary>
    public void Pack(int[] parts, ulong* state)
    {
        new Span<ulong>(state, Words).Clear();
        for (var k = 0; k < parts.Length; k++)
            state[Fields[k].Word] ^= Fields[k].Change(0, parts[k]);
    }

    public int[] Unpack(ulong* state)
    {
        var parts = new int[Fields.Length - 1];
        for (var k = 0; k < parts.Length; k++)
            parts[k] = Fields[k].Read(state);
        return parts;
    }

    private static int BitsFor(long values) => values <= 1 ? 0 : Math.Min(MostBits, BitOperations.Log2((ulong)values - 1) + 1);
}
