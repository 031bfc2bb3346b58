using Orleans.Placement;

namespace Doorway.Grains;

[HomePlacement, Immovable, GrainType("doorway.silo")]
internal sealed class SiloGrain(
    ProtocolCatalog catalog,
    IClusterMembershipService membership,
    FailureKeeper keeper,
    ILocalSiloDetails self,
    IEnumerable<ISiloFaults> faults
) : Grain, ISiloGrain
{
    private int OwnId => self.SiloAddress.GetConsistentHashCode();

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

    public Task<int> Id()
    {
        DeactivateOnIdle();
        return Task.FromResult(OwnId);
    }

    public Task<string?> BarTo(InjectionKind kind)
    {
        DeactivateOnIdle();
        var why = faults.SingleOrDefault() is { } own ? own.BarTo(kind) : "was not started with --allow-faults";
        return Task.FromResult(why is null ? null : $"{self.Name} refuses {kind.Name()}: it {why}");
    }

    public async Task<string?> Suffer(int silo, InjectionKind kind, TimeSpan length)
    {
        // A call to a silo that is gone comes to another, which must not suffer in its place.
        var bar = await BarTo(kind);
        if (silo != OwnId)
            return "its silo is gone";
        if (bar is null)
            faults.Single().Suffer(kind, length);
        return bar;
    }

    public Task Keep(KeptFailure failure)
    {
        DeactivateOnIdle();
        keeper.Keep(failure);

        // The silo that has found it may die before it is next scraped.
        if (failure.Last.Report!.Violation is { } violation)
            Instruments.LastViolation.Set(
                DateTimeOffset.UtcNow,
                Instruments.ProtocolTag(failure.Plan.Protocol),
                Instruments.PropertyTag(violation.Property)
            );
        return Task.CompletedTask;
    }

    public Task<KeptFailure?> FailureOf(string runKey)
    {
        DeactivateOnIdle();
        return Task.FromResult(keeper.Find(runKey));
    }
}
