using System.Runtime.CompilerServices;

namespace Doorway.Checker;

/// <summary>Sends states to the parts that own them, many in one message.</summary>
internal sealed unsafe class StateMail(int parts, int words, Func<int, int, ulong[], Task> send)
{
    /// <summary>Below the size from which the collector treats an array as large, and keeps it for long.</summary>
    private const int WordsPerMessage = 8000;

    private readonly ulong[]?[] open = new ulong[parts][];
    private readonly int[] filled = new int[parts];
    private readonly List<(Task Arrival, ulong[] Batch)> sent = [];
    private readonly Stack<ulong[]> spare = [];
    private readonly int size = Math.Max(1, WordsPerMessage / words) * words;

    public int Round { get; set; }

    /// <summary>Chooses the owner by other bits of the hash than those that choose a shard or a bucket.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int OwnerOf(ulong hash) => (int)((hash * 0xC2B2AE3D27D4EB4F >> 32) * (ulong)parts >> 32);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int owner, ulong* state)
    {
        var batch = open[owner] ?? Open(owner);
        var at = filled[owner];
        for (var k = 0; k < words; k++)
            batch[at + k] = state[k];
        filled[owner] = at + words;
        if (filled[owner] == size)
            Post(owner);
    }

    /// <summary>Sends the rest, and waits until all of it has arrived.</summary>
    public void SendRest(Action<Task> wait)
    {
        for (var owner = 0; owner < parts; owner++)
            if (filled[owner] > 0)
                Post(owner);
        wait(Task.WhenAll(sent.Select(each => each.Arrival)));
        sent.ForEach(each => spare.Push(each.Batch));
        sent.Clear();
    }

    private ulong[] Open(int owner) => open[owner] = spare.TryPop(out var batch) ? batch : new ulong[size];

    private void Post(int owner)
    {
        var batch = open[owner]!;
        sent.Add((send(owner, Round, filled[owner] == size ? batch : batch[..filled[owner]]), batch));
        open[owner] = null;
        filled[owner] = 0;
    }
}
