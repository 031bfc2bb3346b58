using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

namespace Doorway.Checker;

/// <summary>
/// The visited states whose hashes begin alike, in the order of their discovery. One thread at a time adds to it. The hash table
/// holds only positions; states are always compared whole, so a collision hides nothing.
/// </summary>
internal sealed unsafe class Shard(int words, Slabs memory)
{
    public const int Bits = 6, PerSearch = 1 << Bits;
    public const int StatesPerPage = 1 << PageBits;

    private const int PageBits = 9, Lookahead = 16;

    /// <summary>A state's id is its position and its shard, in one int.</summary>
    private const long LargestTable = 1 << 31 - Bits;

    private nint[] pages = new nint[4];

    // An entry is 0, or position + 1 in the bits of the mask and some of the hash in the others.
    private uint* table;
    private uint mask;
    private int room;

    public int Count { get; private set; }

    public ulong* this[int position] => At(position, words);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Of(ulong hash) => (int)(hash >> 64 - Bits);

    /// <summary>Adds those of <paramref name="count"/> states that are new.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public void AddAll(ulong* candidates, int count)
    {
        // With a constant width the compiler drops every inner loop.
        if (words == 1) AddAll(candidates, count, 1);
        else AddAll(candidates, count, words);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Prefetch(ulong hash)
    {
        if (Sse.IsSupported) Sse.Prefetch0(table + (hash >> 32 & mask));
    }

    /// <summary>The state's position, or -1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Find(ulong* state, ulong hash) => table is null ? -1 : (int)(*Probe(state, hash, words) & mask) - 1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ulong* At(int position, int width) => (ulong*)pages[position >> PageBits] + (position & StatesPerPage - 1) * width;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddAll(ulong* candidates, int count, int width)
    {
        for (var k = 0; k < count; k++, candidates += width)
        {
            if (Count == room) MakeRoom();
            if (k + Lookahead < count) Prefetch(Packed.Hash(candidates + Lookahead * width, width));
            var hash = Packed.Hash(candidates, width);
            var entry = Probe(candidates, hash, width);
            if (*entry != 0) continue;
            Packed.Copy(candidates, At(Count++, width), width);
            *entry = (uint)hash & ~mask | (uint)Count;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private uint* Probe(ulong* state, ulong hash, int width)
    {
        var at = (uint)(hash >> 32) & mask;
        var tag = (uint)hash & ~mask;
        for (uint entry; (entry = table[at]) != 0; at = at + 1 & mask)
            if ((entry ^ tag) <= mask && Packed.AreEqual(At((int)(entry & mask) - 1, width), state, width)) break;
        return table + at;
    }

    private void MakeRoom()
    {
        if (Count >= mask - (mask >> 2)) Rehash();
        if (Count % StatesPerPage == 0)
        {
            if (Count >> PageBits == pages.Length) Array.Resize(ref pages, pages.Length * 2);
            pages[Count >> PageBits] = (nint)memory.TakePage();
        }

        room = (int)Math.Min(mask - (mask >> 2), (Count | StatesPerPage - 1) + 1);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Rehash()
    {
        var size = Math.Max(256, (mask + 1L) * (mask < 1 << 14 ? 4 : 2));
        if (size > LargestTable) throw new LimitException("the search has as many states as it can number");
        var larger = (uint*)memory.Take(size * sizeof(uint));
        if (table is not null) memory.GiveBack(table, (mask + 1L) * sizeof(uint));
        table = larger;
        mask = (uint)size - 1;
        new Span<uint>(table, (int)size).Clear();
        for (var position = 0; position < Count; position++)
        {
            var hash = Packed.Hash(At(position, words), words);
            var at = (uint)(hash >> 32) & mask;
            while (table[at] != 0) at = at + 1 & mask;
            table[at] = (uint)hash & ~mask | (uint)position + 1;
        }
    }
}
