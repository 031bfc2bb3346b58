using System.Runtime.InteropServices;

namespace Doorway.Checker;

/// <summary>
/// The memory of one search, cut from large slabs outside the managed heap. A hash table that has been outgrown is cut into pages
/// for states, so that growing wastes nothing.
/// </summary>
internal sealed unsafe partial class Slabs(int pageBytes, Budget budget) : IDisposable
{
    private const long HugePage = 2 << 20, LargestSlab = 64 << 20;
    private const int AdviseHugePages = 14;

    private readonly Lock gate = new();
    private readonly List<nint> slabs = [];
    private readonly Stack<nint> spare = [];
    private byte* next;
    private long left, reserved;

    public void* TakePage()
    {
        lock (gate) return spare.TryPop(out var page) ? (void*)page : Take(pageBytes);
    }

    /// <summary>Not cleared.</summary>
    public void* Take(long bytes)
    {
        lock (gate)
        {
            if (bytes > left) NewSlab(bytes);
            left -= bytes;
            next += bytes;
            return next - bytes;
        }
    }

    public void GiveBack(void* block, long bytes)
    {
        lock (gate)
        {
            for (var used = 0L; used + pageBytes <= bytes; used += pageBytes) spare.Push((nint)((byte*)block + used));
        }
    }

    public void Dispose()
    {
        foreach (var slab in slabs) NativeMemory.AlignedFree((void*)slab);
        budget.Reserve(-reserved);
        slabs.Clear();
        reserved = 0;
    }

    [LibraryImport("libc", EntryPoint = "madvise")]
    private static partial int Advise(void* address, nuint length, int advice);

    private void NewSlab(long atLeast)
    {
        GiveBack(next, left);
        left = 0;
        var bytes = (Math.Max(atLeast, Math.Min(LargestSlab, reserved / 4)) + HugePage - 1) / HugePage * HugePage;
        budget.Reserve(bytes);
        next = (byte*)NativeMemory.AlignedAlloc((nuint)bytes, (nuint)HugePage);
        slabs.Add((nint)next);
        (left, reserved) = (bytes, reserved + bytes);

        // A search touches its memory at random, so small pages cost it a fault and a TLB miss at every turn.
        if (OperatingSystem.IsLinux() && slabs.Count > 1) _ = Advise(next, (nuint)bytes, AdviseHugePages);
    }
}
