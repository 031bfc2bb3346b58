using System.Runtime.CompilerServices;

namespace Doorway.Checker;

/// <summary>
/// A hash table from numbers that are not negative to numbers, in one array, so that a look-up misses the cache once. Any thread may read
/// while one, under a lock, adds.
/// </summary>
internal struct NumberMap()
{
    private static readonly Slot[] Vacant = new Slot[1];

    private Slot[] slots = Vacant;
    private int count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly bool TryFind(long key, out long value)
    {
        var all = slots;
        for (var place = Home(key); ; place++)
        {
            ref var slot = ref all[place & (all.Length - 1)];
            var held = Volatile.Read(ref slot.Complement);
            value = slot.Value;
            if (held == ~key || held == 0)
                return held != 0;
        }
    }

    /// <summary>Returns the value. If the key is there already, it must have that one.</summary>
    public long Add(long key, long value)
    {
        if (TryFind(key, out _))
            return value;
        count++;
        if (2 * count > slots.Length)
        {
            var larger = new Slot[Math.Max(8, 2 * slots.Length)];
            foreach (var slot in slots)
                if (slot.Complement != 0)
                    Put(larger, ~slot.Complement, slot.Value);
            Volatile.Write(ref slots, larger);
        }

        Put(slots, key, value);
        return value;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Home(long key) => (int)((ulong)(key ^ key >> 29) * 0x9E3779B97F4A7C15 >> 33);

    private static void Put(Slot[] all, long key, long value)
    {
        var place = Home(key);
        while (all[place & (all.Length - 1)].Complement != 0)
            place++;
        ref var slot = ref all[place & (all.Length - 1)];
        slot.Value = value;
        Volatile.Write(ref slot.Complement, ~key);
    }

    /// <summary>It has the complement of its key, so that a vacant slot is all zeros.</summary>
    private struct Slot
    {
        public long Complement;
        public long Value;
    }
}
