namespace Doorway.Model;

/// <summary>Two integers as one long, where a state or a key has room for only one number. Different pairs give different numbers.</summary>
internal readonly record struct IntPair(int High, int Low)
{
    public long Packed => (long)High << 32 | (uint)Low;
}
