namespace Doorway.Client.Tests;

/// <summary>Every class of tests is in one of two collections, which run side by side. More at once would starve the silos.</summary>
internal static class Lanes
{
    /// <summary>Long tests that mostly wait for silos in other processes, and some that even out the two where those are left out.</summary>
    public const string Clusters = "clusters";

    public const string Others = "others";
}
