namespace Doorway.Checker;

/// <summary>A set of a tableau's eventualities, by their numbers, in one word.</summary>
internal readonly record struct Eventualities(ulong Bits)
{
    public const int Capacity = 64;

    public bool Contains(int eventuality) => (Bits >> eventuality & 1) != 0;

    public Eventualities With(int eventuality) => new(Bits | 1UL << eventuality);
}
