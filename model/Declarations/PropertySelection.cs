using System.Collections.Immutable;

namespace Doorway.Model;

/// <summary>
/// What each name of a property means for one protocol, and which properties it offers, claims and is judged on.
/// <para>
/// There is one rule for names: a protocol's own property wins over a built-in one, so a new built-in property takes no name away from
/// anybody. What is hidden in this way is never dropped in silence. If it would be claimed by default, the protocol is refused, and if
/// it merely applies, reports say that it was not judged.
/// </para>
/// </summary>
internal sealed class PropertySelection
{
    private readonly ProtocolTraits traits;

    /// <summary>The built-in properties that apply to the protocol, whether they are hidden or not.</summary>
    private readonly List<PropertyDescriptor> applicable;
    private readonly Dictionary<string, PropertyDescriptor> byName = [];

    /// <param name="traits">What kind of protocol it is.</param>
    /// <param name="own">Its own properties.</param>
    /// <param name="listed">The claims that it lists, or null if it leaves them to the defaults.</param>
    /// <param name="asked">What the scenario asks for in place of the claims, if anything.</param>
    public PropertySelection(ProtocolTraits traits, IReadOnlyList<StateClaim> own, string[]? listed, IReadOnlyList<string> asked)
    {
        this.traits = traits;
        applicable = [.. BuiltInProperties.All.Where(row => row.WhyNot(traits) is null).DistinctBy(row => row.Name)];

        // The first to have a name keeps it. Rows that do not apply come last, and serve to say why.
        foreach (var property in own.Select(PropertyDescriptor.Of).Concat(applicable).Concat(BuiltInProperties.All))
            byName.TryAdd(property.Name, property);
        Askable = [.. applicable.Where(row => row.IsListed).Select(row => row.Name).Union(own.Select(claim => claim.Name))];

        var offered = Askable.Select(Describe).ToList();
        var stated = listed?.Select(Spelling).ToList() ?? DefaultClaims(offered);
        var implied = offered.Where(each =>
            each.IsAlwaysClaimed && (each.Alternative is not { } other || listed is null || !stated.Contains(other))
        );
        Claims = [.. stated.SelectMany(WithCompanions).Union(implied.Select(each => each.Name))];
        Judged = [.. (asked.Count > 0 ? asked : Claims).Select(Spelling).Distinct()];
    }

    /// <summary>The properties that the protocol offers.</summary>
    public ImmutableArray<string> Askable { get; }

    /// <summary>The properties that the protocol is judged on, unless a scenario asks for others.</summary>
    public ImmutableArray<string> Claims { get; }

    /// <summary>The properties to judge.</summary>
    public ImmutableArray<string> Judged { get; }

    /// <summary>A built-in property that the protocol would claim by default, and that one of its own hides, or null.</summary>
    public string? HiddenClaim =>
        DefaultClaims(applicable)
            .SelectMany(claim => CompanionsOf(claim).Prepend(claim))
            .Concat(applicable.Where(row => row.IsAlwaysClaimed).Select(row => row.Name))
            .FirstOrDefault(name => OwnProperty(name) is not null);

    /// <summary>A note for each verdict that a reader could take for one on a built-in property.</summary>
    public IEnumerable<string> Notes =>
        from name in Judged
        where OwnProperty(name) is not null && applicable.Exists(row => row.Name == name)
        select $"{name} is the protocol's own property here, so the built-in one of that name is not judged";

    /// <summary>What a name means for this protocol. It must be that of a built-in property, or of one of the protocol's own.</summary>
    public PropertyDescriptor Describe(string name) => byName[name];

    public StateClaim? OwnProperty(string name) => byName.GetValueOrDefault(name)?.Own;

    public bool CanJudge(string name) => byName.ContainsKey(name) && WhyNot(name) is null;

    /// <summary>Why a built-in property does not apply. It is null for one that does, and for a name that means nothing.</summary>
    public string? WhyNot(string name) => byName.GetValueOrDefault(name)?.WhyNot(traits);

    private List<string> DefaultClaims(List<PropertyDescriptor> among) =>
        [.. among.Where(each => each.IsDefaultClaim(traits)).Select(each => each.Name)];

    private IEnumerable<string> CompanionsOf(string builtIn) =>
        applicable.Where(row => row.ClaimedWith(traits) == builtIn).Select(row => row.Name);

    private IEnumerable<string> WithCompanions(string claim) => OwnProperty(claim) is null ? CompanionsOf(claim).Prepend(claim) : [claim];

    private string Spelling(string name) =>
        Askable.Contains(name) ? name : Askable.FirstOrDefault(each => each.Equals(name, StringComparison.OrdinalIgnoreCase)) ?? name;
}
