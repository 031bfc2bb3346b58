using System.Runtime.CompilerServices;

namespace Doorway.Model;

/// <summary>Registers indexed from 0.</summary>
public sealed class RegisterArray<T> : IHandle
{
    private readonly Register<T>[] registers;

    internal RegisterArray(DeclaredRegister[] declared)
    {
        Family = declared[0].Family;
        registers = Array.ConvertAll(declared, register => new Register<T>(register));
    }

    /// <summary>How many registers there are.</summary>
    public int Length => registers.Length;

    internal RegisterFamily Family { get; }

    long IHandle.Identity => Family.First;

    /// <summary>The register at <paramref name="index"/>.</summary>
    public Register<T> this[int index] => (uint)index < (uint)registers.Length ? registers[index] : throw NoSuch(index);

    private ProtocolException NoSuch(int index) =>
        ProtocolException.Here($"there is no {Family.Name}[{index}]: indices run from 0 to {Length - 1}");
}

/// <summary>Registers indexed by keys of any type, such as pairs of processes.</summary>
public sealed class RegisterMap<TKey, T> : IHandle
    where TKey : notnull
{
    private readonly Dictionary<TKey, Register<T>> registers;
    private readonly RegisterFamily family;

    internal RegisterMap(TKey[] keys, DeclaredRegister[] declared)
    {
        family = declared[0].Family;
        registers = keys.Zip(declared).ToDictionary(pair => pair.First, pair => new Register<T>(pair.Second));
    }

    long IHandle.Identity => family.First;

    /// <summary>The register under <paramref name="key"/>.</summary>
    public Register<T> this[TKey key] =>
        registers.TryGetValue(key, out var register)
            ? register
            : throw ProtocolException.Here($"{family.Name} has no register under {ValueText.Of(key)}");
}

/// <summary>An unbounded array such as <c>A[round, i]</c>. A register exists from its first use until it is released.</summary>
public sealed class RegisterSeries<T> : IHandle
{
    private readonly RegisterArray<T> columns;

    internal RegisterSeries(DeclaredRegister[] declared) => columns = new(declared);

    long IHandle.Identity => columns.Family.First;

    /// <summary>The register of <paramref name="round"/> in <paramref name="column"/>.</summary>
    public Register<T> this[int round, int column] => new(columns[column].Declared, round);

    /// <summary>
    /// Promises that this process will touch no round below <paramref name="round"/>. Rounds that all have released are dropped.
    /// </summary>
    public void ReleaseBelow(int round, [CallerFilePath] string file = "", [CallerLineNumber] int line = 0) =>
        RoutineProcess.Current.Release(columns.Family, round, new(file, line));
}
