using System.Numerics;

namespace Doorway.Model;

/// <summary>A set of processes in one word, which is why a run has at most 64.</summary>
internal record struct ProcessSet(ulong Bits)
{
    public const int Capacity = 64;

    public readonly bool IsEmpty => Bits == 0;

    public readonly int Count => BitOperations.PopCount(Bits);

    public static ProcessSet All(int processes) => new(ulong.MaxValue >> (Capacity - processes));

    public static ProcessSet Of(int process) => new(1UL << process);

    public readonly bool Contains(int process) => (Bits >> process & 1) != 0;

    public readonly ProcessSet Except(ProcessSet other) => new(Bits & ~other.Bits);

    public readonly ProcessSet With(int process) => new(Bits | 1UL << process);

    public readonly ProcessSet Where(Func<int, bool> test)
    {
        var members = new ProcessSet();
        foreach (var process in this)
            if (test(process))
                members.Add(process);
        return members;
    }

    public readonly bool All(Func<int, bool> test) => Array.TrueForAll(ToArray(), test.Invoke);

    public void Add(int process) => Bits |= 1UL << process;

    public void Remove(int process) => Bits &= ~(1UL << process);

    /// <summary>The member with <paramref name="rank"/> smaller members.</summary>
    public readonly int At(int rank)
    {
        var bits = Bits;
        for (; rank > 0; rank--)
            bits &= bits - 1;
        return BitOperations.TrailingZeroCount(bits);
    }

    public readonly int[] ToArray()
    {
        var members = new List<int>();
        foreach (var process in this)
            members.Add(process);
        return [.. members];
    }

    public readonly Enumerator GetEnumerator() => new(Bits);

    public struct Enumerator(ulong rest)
    {
        public int Current { get; private set; }

        public bool MoveNext()
        {
            if (rest == 0)
                return false;
            Current = BitOperations.TrailingZeroCount(rest);
            rest &= rest - 1;
            return true;
        }
    }
}
