using System.Globalization;

namespace Doorway.Grains;

/// <summary>The end of a register grain's key. It says all that the grain needs, so a register runs no protocol code.</summary>
internal readonly record struct RegisterKey(int Slot, int Round, RegisterRules Rules, long Initial, long Seed)
{
    public static RegisterKey Parse(string key)
    {
        var parts = Array.ConvertAll(key[(key.LastIndexOf(HomePlacement.Separator) + 1)..].Split(','), part => long.Parse(part, CultureInfo.InvariantCulture));
        return new((int)parts[0], (int)parts[1], new((RegisterKind)parts[2], parts[3], parts[4] == 1), parts[5], parts[6]);
    }

    public override string ToString() =>
        FormattableString.Invariant($"{Slot},{Round},{(int)Rules.Kind},{Rules.Size},{(Rules.SeveralWriters ? 1 : 0)},{Initial},{Seed}");
}
