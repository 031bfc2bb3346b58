namespace Doorway.Protocols;

internal static class Processes
{
    /// <summary>How many are in a set that has a flag for each.</summary>
    public static int In(bool[] set)
    {
        var count = 0;
        foreach (var isMember in set)
            count += isMember ? 1 : 0;
        return count;
    }
}
