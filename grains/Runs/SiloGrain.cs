using Orleans.Placement;

namespace Doorway.Grains;

[HomePlacement, Immovable, GrainType("doorway.silo")]
internal sealed class SiloGrain(ProtocolCatalog catalog, IClusterMembershipService membership, FailureKeeper keeper) : Grain, ISiloGrain
{
    public async Task<SiloInfo[]> Members()
    {
        DeactivateOnIdle();
        await membership.Refresh();
        return [.. membership.CurrentSnapshot.Active().Select(SiloInfo.Of)];
    }

    public Task<string[]> CodesOf(string protocol)
    {
        DeactivateOnIdle();
        return Task.FromResult(catalog.Protocols.Where(each => each.Name == protocol).Select(each => each.Code).ToArray());
    }

    public Task Keep(KeptFailure failure)
    {
        DeactivateOnIdle();
        keeper.Keep(failure);
        return Task.CompletedTask;
    }

    public Task<KeptFailure?> FailureOf(string runKey)
    {
        DeactivateOnIdle();
        return Task.FromResult(keeper.Find(runKey));
    }
}
