namespace Doorway.Checker;

/// <summary>The values of the registers that one process knows without looking, as the digits of one number.</summary>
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

    public IEnumerable<long> Beginnings() =>
        Registers.Aggregate<DeclaredRegister, IEnumerable<long>>([0], (numbers, register) =>
            register.Initial is { } initial
                ? numbers.Select(number => With(number, register.Id, initial))
                : numbers.SelectMany(number =>
                    Enumerable.Range(0, (int)register.Rules.Size).Select(value => With(number, register.Id, value))
                )
        );

    public long Of(Func<int, long> valueOf) => Registers.Sum(register => digits[register.Id].Weight * valueOf(register.Id));

    public long? Read(long number, int register) => digits.TryGetValue(register, out var digit) ? number / digit.Weight % digit.Size : null;

    /// <summary>The same number, if the register is not among them.</summary>
    public long With(long number, int register, long value) =>
        Read(number, register) is { } old ? number + (value - old) * digits[register].Weight : number;

    private double Combinations(Func<DeclaredRegister, bool> test) =>
        Registers.Where(test).Aggregate(1.0, (count, register) => count * register.Rules.Size);
}
