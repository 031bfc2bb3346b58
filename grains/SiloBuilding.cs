using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;

namespace Doorway.Grains;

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
