using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;

namespace Doorway.Grains;

/// <summary>The protocols that a silo can run. Runs name a protocol and its <see cref="ProtocolClass.Code"/>; no code travels.</summary>
internal sealed record ProtocolCatalog(IReadOnlyList<ProtocolClass> Protocols)
{
    public ProtocolClass Find(string name, string code) =>
        Protocols.FirstOrDefault(protocol => protocol.Name == name && protocol.Code == code)
            ?? throw new InvalidOperationException($"this silo does not have that code for {name}");
}

internal static class SiloBuilding
{
    public static ISiloBuilder AddDoorway(this ISiloBuilder silo, IReadOnlyList<ProtocolClass> protocols)
    {
        silo.Services.AddSingleton(new ProtocolCatalog(protocols));
        silo.Services.TryAddSingleton(new SiloClock());
        silo.Services.AddPlacementDirector<HomePlacement, HomeDirector>();
        return silo;
    }
}
