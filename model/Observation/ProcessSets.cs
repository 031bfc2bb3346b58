namespace Doorway.Model;

/// <summary>A set of processes for each number from 0 on. All are empty at first.</summary>
internal sealed class ProcessSets
{
    private ulong[] sets = [];

    public ProcessSet this[int number] => new(number < sets.Length ? sets[number] : 0);

    /// <summary>Those that are in some set.</summary>
    public ProcessSet Union => new(sets.Aggregate(0UL, (all, set) => all | set));

    public void Add(int number, int process) => Unite(number, 1UL << process);

    /// <summary>Adds the <see cref="Numbers"/> of others.</summary>
    public void Add(ulong[] others)
    {
        for (var number = others.Length - 1; number >= 0; number--)
            Unite(number, others[number]);
    }

    /// <summary>In a form that can be sent.</summary>
    public ulong[] Numbers() => [.. sets];

    private void Unite(int number, ulong members)
    {
        if (number >= sets.Length)
            Array.Resize(ref sets, number + 1);
        sets[number] |= members;
    }
}
