using Xunit.v3;

namespace Doorway;

/// <summary>
/// The tiers of tests, for <c>--filter Tier=Quick</c> and the like. A plain <c>dotnet test</c> leaves out the long and the soak tier.
/// A row of a theory joins a tier with <c>Traits = [Tier.Name, Tier.Long]</c>.
/// </summary>
internal static class Tier
{
    public const string Name = "Tier";
    public const string Quick = "Quick";
    public const string Long = "Long";
    public const string Soak = "Soak";
}

/// <summary>For tests that take a second or two between them, and need no other program.</summary>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Method)]
internal sealed class QuickAttribute : Attribute, ITraitAttribute
{
    public IReadOnlyCollection<KeyValuePair<string, string>> GetTraits() => [new(Tier.Name, Tier.Quick)];
}

/// <summary>For tests that are slow by nature: silos in processes of their own, a browser, or a large search.</summary>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Method)]
internal sealed class LongAttribute : Attribute, ITraitAttribute
{
    public IReadOnlyCollection<KeyValuePair<string, string>> GetTraits() => [new(Tier.Name, Tier.Long)];
}

/// <summary>For slow tests that CI leaves out, as it has a smaller case of the same kind.</summary>
[AttributeUsage(AttributeTargets.Method)]
internal sealed class SoakAttribute : Attribute, ITraitAttribute
{
    public IReadOnlyCollection<KeyValuePair<string, string>> GetTraits() => [new(Tier.Name, Tier.Soak)];
}
