using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;

namespace Doorway.Grains;

/// <summary>Puts Doorway on the silos of any Orleans cluster.</summary>
public static class SiloBuilding
{
    /// <summary>
    /// Lets this silo take part in runs of <paramref name="protocols"/>. Every silo of the cluster must make the same calls. It changes
    /// none of the silo's options, and uses whatever membership and grain directory the silo has.
    /// </summary>
    /// <param name="silo">The silo.</param>
    /// <param name="protocols">They are added to those of earlier calls.</param>
    /// <param name="storage">
    /// The name of a grain storage provider of the silo's, for durable registers. Without one they are kept beside the run's monitor.
    /// </param>
    public static ISiloBuilder AddDoorway(this ISiloBuilder silo, IEnumerable<ProtocolClass> protocols, string? storage = null) =>
        silo.AddDefinitions(protocols, storage);

    internal static ISiloBuilder AddDefinitions(this ISiloBuilder silo, IEnumerable<IProtocolDefinition> protocols, string? storage)
    {
        var earlier =
            silo.Services.LastOrDefault(service => service.ServiceType == typeof(ProtocolCatalog))?.ImplementationInstance
            as ProtocolCatalog;
        silo.Services.Replace(ServiceDescriptor.Singleton(new ProtocolCatalog([.. earlier?.Protocols ?? [], .. protocols])));
        silo.Services.TryAddSingleton(new SiloClock());
        silo.Services.TryAddSingleton<Ledger>();
        silo.Services.TryAddSingleton<LedgerClerk>();
        silo.Services.TryAddSingleton<FailureKeeper>();
        silo.Services.AddPlacementDirector<HomePlacement, HomeDirector>();
        if (storage is not null)
        {
            silo.Services.Replace(ServiceDescriptor.Singleton(provider => new RegisterStorage(provider, storage)));
            silo.Services.AddSingleton<IConfigurationValidator>(provider => provider.GetRequiredService<RegisterStorage>());
        }

        return silo;
    }
}
