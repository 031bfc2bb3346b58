using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Doorway.Checker;

/// <summary>
/// The visited states whose hashes begin alike, in the order of their discovery. One thread at a time adds to it. The hash table
/// holds only positions; states are always compared whole, so a collision hides nothing. Both are made of pages, so that
/// growing frees nothing and wastes nothing.
/// </summary>
internal sealed unsafe class Shard(int words, SlabAllocator memory, SlabAllocator tableMemory)
{
    public const int Bits = 6;
    public const int PerSearch = 1 << Bits;

    private const int PageBits = 9;
    private const int StatesPerPage = 1 << PageBits;
    private const int EntriesPerBucket = 8;
    private const int BucketBits = 7;
    private const int BucketsPerPage = 1 << BucketBits;

    /// <summary>The table grows when its buckets hold this many on average.</summary>
    private const int FullBucket = 7;

    /// <summary>From this many pages on, memory matters more than the time that growing takes.</summary>
    private const int LargeTable = 32;

    private nint[] statePages = new nint[4];

    private nint[] tablePages = [];
    private uint buckets;
    private EntryFormat entries;
    private int room;

    public int Count { get; private set; }

    public ulong* this[int position] => At(position, words);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Of(ulong hash) => (int)(hash >> (64 - Bits));

    /// <summary>Adds those of <paramref name="count"/> states that are new.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public void AddAll(ulong* candidates, int count)
    {
        // Most candidates are known already, and most of those were found a moment ago.
        var statesPerLine = Math.Max(1, SlabAllocator.CacheLine / sizeof(ulong) / words);
        for (var position = Math.Max(0, Count - count); position < Count; position += statesPerLine)
            Prefetching.Load(this[position]);

        // With a constant width the compiler drops every inner loop.
        if (words == 1)
            AddAll(candidates, count, 1);
        else if (words == 2)
            AddAll<TwoWords>(candidates, count);
        else if (words == 3)
            AddAll<ThreeWords>(candidates, count);
        else
            AddAll<AnyWords>(candidates, count);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Prefetch(ulong hash) => Prefetching.Load(Bucket(Home(hash)));

    /// <summary>The position of a state that has been added.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Find(ulong* state, ulong hash) => entries.PositionIn(*Probe(state, hash, words));

    public bool Contains(ulong* state) => Count > 0 && Find(state, PackedState.Hash(state, words)) >= 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint Vacancies(uint* bucket) => Vector256.Equals(Vector256.Load(bucket), default).ExtractMostSignificantBits();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ulong* At(int position, int width) => (ulong*)statePages[position >> PageBits] + (position & (StatesPerPage - 1)) * width;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private uint Home(ulong hash) => (uint)((ulong)(uint)(hash >> (32 - Bits)) * buckets >> 32);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private uint After(uint bucket) => bucket + 1 == buckets ? 0 : bucket + 1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private uint* Bucket(uint number) => (uint*)tablePages[number >> BucketBits] + (number % BucketsPerPage) * EntriesPerBucket;

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void AddAll<TWidth>(ulong* candidates, int count)
        where TWidth : struct, IWidth => AddAll(candidates, count, TWidth.Of(words));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddAll(ulong* candidates, int count, int width)
    {
        for (var k = 0; k < count; k++, candidates += width)
        {
            if (Count == room)
                MakeRoom();
            if (k + Prefetching.Lookahead < count)
                Prefetch(PackedState.Hash(candidates + Prefetching.Lookahead * width, width));
            var hash = PackedState.Hash(candidates, width);
            var entry = Probe(candidates, hash, width);
            if (*entry != 0)
                continue;
            *entry = entries.Of(hash, Count);
            PackedState.Copy(candidates, At(Count++, width), width);
        }
    }

    /// <summary>The state's entry, or the empty one where it belongs. A bucket's entries are all tested at once.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private uint* Probe(ulong* state, ulong hash, int width)
    {
        for (var number = Home(hash); ; number = After(number))
        {
            var bucket = Bucket(number);
            var vacant = Vacancies(bucket);
            var tags = Vector256.Load(bucket) & Vector256.Create(entries.TagMask);
            var alike = Vector256.Equals(tags, Vector256.Create(entries.TagOf(hash))).ExtractMostSignificantBits() & ~vacant;
            for (; alike != 0; alike &= alike - 1)
            {
                var entry = bucket + BitOperations.TrailingZeroCount(alike);
                if (PackedState.AreEqual(At(entries.PositionIn(*entry), width), state, width))
                    return entry;
            }

            if (vacant != 0)
                return bucket + BitOperations.TrailingZeroCount(vacant);
        }
    }

    private void MakeRoom()
    {
        if (Count == StateId.MostPositions)
            throw new LimitException("the search has as many states as it can number");
        if (Count == buckets * FullBucket)
            GrowTable();
        if (Count % StatesPerPage == 0)
        {
            if (Count >> PageBits == statePages.Length)
                Array.Resize(ref statePages, statePages.Length * 2);
            statePages[Count >> PageBits] = memory.Take(StatesPerPage * words * sizeof(ulong));
        }

        room = Math.Min(StateId.MostPositions, Math.Min((int)buckets * FullBucket, (Count | (StatesPerPage - 1)) + 1));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void GrowTable()
    {
        const int PageBytes = BucketsPerPage * EntriesPerBucket * sizeof(uint);
        var old = tablePages.Length;
        Array.Resize(ref tablePages, old < LargeTable ? Math.Max(1, old * 3) : old + old * 3 / 4);
        for (var page = 0; page < tablePages.Length; page++)
        {
            if (page >= old)
                tablePages[page] = tableMemory.Take(PageBytes);
            new Span<byte>((void*)tablePages[page], PageBytes).Clear();
        }

        buckets = (uint)tablePages.Length * BucketsPerPage;
        entries = new(BitOperations.RoundUpToPowerOf2(buckets * EntriesPerBucket) - 1);
        for (var position = 0; position < Count; position++)
        {
            var hash = PackedState.Hash(At(position, words), words);
            var number = Home(hash);
            while (Vacancies(Bucket(number)) == 0)
                number = After(number);
            var bucket = Bucket(number);
            bucket[BitOperations.TrailingZeroCount(Vacancies(bucket))] = entries.Of(hash, position);
        }
    }

    /// <summary>
    /// An entry of the table has one more than a state's position in its low bits, so that an empty entry is 0. The other bits are a tag
    /// from the state's hash, which spares most comparisons of states.
    /// </summary>
    private readonly struct EntryFormat(uint positionMask)
    {
        public uint TagMask => ~positionMask;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public uint TagOf(ulong hash) => (uint)hash & TagMask;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public uint Of(ulong hash, int position) => TagOf(hash) | (uint)(position + 1);

        /// <summary>It is -1 for an empty entry.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public int PositionIn(uint entry) => (int)(entry & positionMask) - 1;
    }
}
