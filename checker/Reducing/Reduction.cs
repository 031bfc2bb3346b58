namespace Doorway.Checker;

/// <summary>The names in <see cref="Report.Reductions"/>.</summary>
internal static class Reduction
{
    public const string Folding = "folding";
    public const string Pairs = "pairs";
    public const string ValueSymmetry = "value-symmetry";
    public const string ProcessSymmetry = "process-symmetry";
    public const string Probing = "probing";

    /// <summary>The words that follow a number of states in a verdict, such as " after folding".</summary>
    public static string Describe(string[] reductions) =>
        reductions.Length == 0 ? "" : $" after {string.Join(" and ", reductions).Replace('-', ' ')}";
}
