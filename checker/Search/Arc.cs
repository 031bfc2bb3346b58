using System.Runtime.InteropServices;

namespace Doorway.Checker;

/// <summary>An edge of the state graph. Graphs have hundreds of millions, so who moves and how share two bytes.</summary>
[StructLayout(LayoutKind.Sequential, Pack = 2)]
internal struct Arc(Mover mover, MoveTraits traits)
{
    private const int NumberBits = 6;
    private const int NumberMask = (1 << NumberBits) - 1;
    private const int PartBit = 1 << NumberBits;
    private const int TraitsShift = NumberBits + 1;

    public int Target;

    private readonly ushort label = (ushort)((int)traits << TraitsShift | (mover.IsPart ? PartBit : 0) | mover.Number);

    public readonly Mover Mover => new(label & NumberMask, (label & PartBit) != 0);

    public readonly MoveTraits Traits => (MoveTraits)(label >> TraitsShift);

    public readonly bool Has(MoveTraits some) => (Traits & some) != 0;
}
