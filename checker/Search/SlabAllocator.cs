using System.Runtime.InteropServices;

namespace Doorway.Checker;

/// <summary>The memory of one search, cut from large slabs outside the managed heap, and freed all at once.</summary>
internal sealed unsafe partial class SlabAllocator(Budget budget) : IDisposable
{
    public const int CacheLine = 64;

    private const long HugePage = 2 << 20;
    private const long LargestSlab = 64 << 20;
    private const int AdviseHugePages = 14;

    private readonly Lock gate = new();
    private readonly List<nint> slabs = [];
    private nint next;
    private long left;
    private long reserved;

    /// <summary>Returns a block that is aligned to a cache line, and is not cleared.</summary>
    public nint Take(long bytes)
    {
        bytes = RoundUp(bytes, CacheLine);
        lock (gate)
        {
            // The rest of a slab is given up when a block does not fit, so a large one must not cause that.
            if (bytes > HugePage)
                return NewSlab(RoundUp(bytes, HugePage));
            if (bytes > left)
            {
                var size = RoundUp(Math.Clamp(reserved / 4, HugePage, LargestSlab), HugePage);
                next = NewSlab(size);
                left = size;
            }

            var block = next;
            next += (nint)bytes;
            left -= bytes;
            return block;
        }
    }

    public void Dispose()
    {
        foreach (var slab in slabs)
            NativeMemory.AlignedFree((void*)slab);
        budget.Reserve(-reserved);
        slabs.Clear();
        reserved = 0;
    }

    private static long RoundUp(long bytes, long unit) => (bytes + unit - 1) / unit * unit;

    [LibraryImport("libc", EntryPoint = "madvise")]
    private static partial int Advise(nint address, nuint length, int advice);

    private nint NewSlab(long bytes)
    {
        budget.Reserve(bytes);
        reserved += bytes;
        var slab = (nint)NativeMemory.AlignedAlloc((nuint)bytes, (nuint)HugePage);
        slabs.Add(slab);

        // A search touches its memory at random, so small pages cost it a fault and a TLB miss at every turn.
        if (OperatingSystem.IsLinux() && reserved > HugePage)
            _ = Advise(slab, (nuint)bytes, AdviseHugePages);
        return slab;
    }
}
