namespace Doorway.Checker;

/// <summary>A value for each register that a process knows, as the digits of one number. <see cref="KnownValues"/> reads and writes them.</summary>
internal readonly record struct Valuation(long Digits);

/// <summary>The registers whose values one process knows without looking, and the digit that each has in a <see cref="Valuation"/>.</summary>
internal sealed class KnownValues
{
    private const int MostBeginnings = 1 << 12;
    private const double MostNumbers = 1L << 60;

    private readonly Dictionary<int, (long Weight, long Size)> digits = [];

    public KnownValues(View view, int process)
    {
        Registers = [.. view.Declaration.Registers.Where(register => view.Knows(process, register.Id))];
        var weight = 1L;
        foreach (var register in Registers)
        {
            digits[register.Id] = (weight, register.Rules.Size);
            weight *= register.Rules.Size;
        }
    }

    public List<DeclaredRegister> Registers { get; }

    public bool AreFew => Combinations(_ => true) <= MostNumbers && Combinations(register => register.Initial is null) <= MostBeginnings;

    /// <summary>Every valuation with which the process can begin.</summary>
    public IEnumerable<Valuation> Beginnings() =>
        Registers.Aggregate<DeclaredRegister, IEnumerable<Valuation>>([default], (valuations, register) =>
            register.Initial is { } initial
                ? valuations.Select(known => With(known, register.Id, initial))
                : valuations.SelectMany(known =>
                    Enumerable.Range(0, (int)register.Rules.Size).Select(value => With(known, register.Id, value))
                )
        );

    public Valuation Of(Func<int, long> valueOf) => new(Registers.Sum(register => digits[register.Id].Weight * valueOf(register.Id)));

    /// <summary>Null if the process does not know the register.</summary>
    public long? Read(Valuation known, int register) =>
        digits.TryGetValue(register, out var digit) ? known.Digits / digit.Weight % digit.Size : null;

    /// <summary>The valuation after a write. One to a register that the process does not know changes nothing.</summary>
    public Valuation With(Valuation known, int register, long value) =>
        Read(known, register) is { } old ? new(known.Digits + (value - old) * digits[register].Weight) : known;

    private double Combinations(Func<DeclaredRegister, bool> test) =>
        Registers.Where(test).Aggregate(1.0, (count, register) => count * register.Rules.Size);
}
