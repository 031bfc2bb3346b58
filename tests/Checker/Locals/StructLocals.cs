using System.Globalization;

namespace Doorway.Checker.Tests;

/// <summary>Values that their own <c>Equals</c> calls equal, and that differ.</summary>
internal static class StructLocals
{
    public static Local OwnEquals()
    {
        var account = new Account(7, 0);
        return new((way, _) => account = account with { Balance = (account.Balance + way) % 3 }, _ => $"{account.Balance}");
    }

    public static Local Floats()
    {
        (double Wide, float Narrow) pair = default;
        return new(
            (way, _) => pair = (way % 2 == 0 ? 0.0 : -0.0, BitConverter.Int32BitsToSingle(way / 2 % 2 == 0 ? 0x7FC00001 : 0x7F800001)),
            _ => $"{double.IsNegative(pair.Wide)} {BitConverter.SingleToInt32Bits(pair.Narrow)}"
        );
    }

    public static Local Decimals()
    {
        var amount = 1m;
        return new(
            (way, _) => amount = way % 3 == 0 ? decimal.Round(amount) : amount * 1.0m,
            _ => amount.ToString(CultureInfo.InvariantCulture)
        );
    }

    public static Local Times()
    {
        DateTime? time = null;
        return new((way, _) => time = way < 5 ? new DateTime(0, (DateTimeKind)(way % 3)) : null, _ => $"{time?.Kind}");
    }

    internal readonly record struct Account(int Id, int Balance)
    {
        public bool Equals(Account other) => Id == other.Id;

        public override int GetHashCode() => Id;
    }
}
