using Orleans.Placement;
using Orleans.Runtime.Placement;

namespace Doorway.Grains;

/// <summary>Places a grain on the silo that its key begins with. A hint in the request context would leak into nested calls.</summary>
[GenerateSerializer, Immutable, SuppressReferenceTracking]
internal sealed class HomePlacement : PlacementStrategy
{
    public const char Separator = '|';
}

[AttributeUsage(AttributeTargets.Class)]
internal sealed class HomePlacementAttribute() : PlacementAttribute(new HomePlacement());

internal sealed class HomeDirector(IClusterMembershipService membership) : IPlacementDirector
{
    public Task<SiloAddress> OnAddActivation(PlacementStrategy strategy, PlacementTarget target, IPlacementContext context)
    {
        var key = target.GrainIdentity.Key.ToString()!;
        var home = SiloAddress.FromParsableString(key[..key.IndexOf(HomePlacement.Separator)]);
        if (membership.CurrentSnapshot.GetSiloStatus(home) is SiloStatus.Active or SiloStatus.Joining or SiloStatus.None) return Task.FromResult(home);

        // By hash, so that all callers choose the same refuge.
        var others = context.GetCompatibleSilos(target).Order().ToArray();
        return Task.FromResult(others[target.GrainIdentity.GetUniformHashCode() % others.Length]);
    }
}
