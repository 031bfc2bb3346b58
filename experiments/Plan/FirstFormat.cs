namespace Doorway.Experiments;

/// <summary>
/// The shape that the first release gave to experiment files, their results and the keys of their journals. It is frozen: nothing is
/// ever added here. Any other setting shows in results only if it is an axis, and in a key only if it is not at its default.
/// </summary>
internal static class FirstFormat
{
    /// <summary>The axes that a key has even at their defaults. Their columns come before the verdict.</summary>
    public static readonly string[] LeadingAxes = ["processes", "registers", "fault", "delay", "placement", "durable", "inject", "seed"];

    /// <summary>The axes whose columns come after the trace.</summary>
    public static readonly string[] TrailingAxes = ["adversary", "restart", "reductions", "fairness", "memory", "buffer", "fences"];

    /// <summary>The axes that results always show, in the order in which they vary.</summary>
    public static readonly string[] Axes = [.. LeadingAxes, .. TrailingAxes];

    /// <summary>A file may give these though none of its engines takes them. A key has them as given, even at their defaults.</summary>
    public static readonly string[] Budgets = ["duration", "max-states"];

    /// <summary>The settings that a key has only among its members, and not among its labels.</summary>
    public static readonly string[] Unlabelled = ["property", "parameters", .. Budgets];

    /// <summary>The members of a <see cref="Scenario"/> that a key has even at their defaults.</summary>
    public static readonly string[] ScenarioMembers = ["Processes", "Parameters", "Registers", "Families", "Properties", "Fault"];

    /// <summary>The same for <see cref="RunOptions"/>.</summary>
    public static readonly string[] RunMembers =
        "Seed Duration Delay Placement Durable Instances Injections Patience Follow IsScripted Period".Split(' ');

    /// <summary>Where an axis comes among the first format's. All others come after those.</summary>
    public static int PlaceOf(string axis) => Array.IndexOf(Axes, axis) is >= 0 and var place ? place : Axes.Length;
}
