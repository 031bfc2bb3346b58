using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;

namespace Doorway.Checker;

/// <summary>
/// The visited states whose hashes begin alike, in the order of their discovery. One thread at a time adds to it. The hash table
/// holds only positions; states are always compared whole, so a collision hides nothing.
/// </summary>
internal sealed unsafe class Shard(int words, Budget budget) : IDisposable
{
    public const int Bits = 6, PerSearch = 1 << Bits;

    /// <summary>A state's id is its position and its shard, in one int.</summary>
    private const int MostStates = (1 << 31 - Bits) - 1;
    private const int Lookahead = 12;

    private StateList states;

    // An entry is 0, or position + 1 in the bits of the mask and some of the hash in the others.
    private uint* table;
    private uint mask;

    public int Count => states.Count;

    public ulong* this[int position] => states.Items + (long)position * words;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Of(ulong hash) => (int)(hash >> 64 - Bits);

    /// <summary>Adds those of <paramref name="count"/> states that are new.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddAll(ulong* candidates, int count)
    {
        for (var k = 0; k < count; k++, candidates += words)
        {
            if (states.Count >= mask - (mask >> 2)) Grow();
            if (Sse.IsSupported && k + Lookahead < count) Sse.Prefetch0(table + (Packed.Hash(candidates + Lookahead * words, words) >> 32 & mask));
            var hash = Packed.Hash(candidates, words);
            var entry = Probe(candidates, hash);
            if (*entry != 0) continue;
            states.Add(candidates, words, budget);
            *entry = Tag(hash) | (uint)states.Count;
        }
    }

    /// <summary>The state's position, or -1.</summary>
    public int Find(ulong* state, ulong hash) => table is null ? -1 : (int)(*Probe(state, hash) & mask) - 1;

    public void Dispose()
    {
        states.Free(words, budget);
        FreeTable();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private uint Tag(ulong hash) => (uint)hash & ~mask;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private uint* Probe(ulong* state, ulong hash)
    {
        var (tag, at) = (Tag(hash), (uint)(hash >> 32) & mask);
        for (uint entry; (entry = table[at]) != 0; at = at + 1 & mask)
            if ((entry ^ tag) <= mask && Packed.AreEqual(this[(int)(entry & mask) - 1], state, words)) break;
        return table + at;
    }

    // The old table goes first, as the new one is rebuilt from the states.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Grow()
    {
        var size = Math.Max(64, (mask + 1L) * 2);
        if (size > MostStates + 1L) throw new LimitException("the search has as many states as it can number");
        FreeTable();
        budget.Reserve(size * sizeof(uint));
        table = (uint*)NativeMemory.AllocZeroed((nuint)size, sizeof(uint));
        mask = (uint)size - 1;
        for (var position = 0; position < states.Count; position++)
        {
            var hash = Packed.Hash(this[position], words);
            var at = (uint)(hash >> 32) & mask;
            while (table[at] != 0) at = at + 1 & mask;
            table[at] = Tag(hash) | (uint)position + 1;
        }
    }

    private void FreeTable()
    {
        if (table is null) return;
        NativeMemory.Free(table);
        budget.Reserve(-(mask + 1L) * sizeof(uint));
        table = null;
    }
}
