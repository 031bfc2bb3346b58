namespace Doorway.Grains;

/// <summary>Asks a cluster which silos it has, and what code they have.</summary>
internal static class SiloQuestions
{
    /// <summary>What Orleans' errors name when a silo lacks the placement, the services, or the grains altogether.</summary>
    private static readonly string[] SignsOfAbsence =
    [
        nameof(HomePlacement),
        nameof(ProtocolCatalog),
        "find an implementation for interface",
    ];

    /// <summary>A new grain for one question. If that silo is gone, another answers.</summary>
    public static ISiloGrain Silo(this IGrainFactory grains, int id) =>
        grains.GetGrain<ISiloGrain>(HomePlacement.Key(id, $"{Guid.NewGuid():N}"));

    public static Task<SiloInfo[]> Silos(this IGrainFactory grains) => grains.Silo(HomePlacement.Anywhere).Members();

    /// <summary>The active silos, once all have shown that they have the same code for <paramref name="protocol"/> as this tool.</summary>
    public static async Task<SiloInfo[]> SilosFor(this IGrainFactory grains, IProtocolDefinition protocol)
    {
        var (silos, codes) = await CodesOf(grains, protocol.Name);
        if (silos.Zip(codes).FirstOrDefault(pair => !pair.Second.Contains(protocol.Code)) is ({ } odd, var known))
        {
            throw new BadInputException(
                known.Length == 0
                    ? $"{odd.Name} has no protocol named {protocol.Name}; "
                        + "no code travels to a cluster, so put the file in every silo's --protocols folder, or the class in its call of AddDoorway, and restart them"
                    : $"{odd.Name} has other code for {protocol.Name} ({known[0]}) than this tool ({protocol.Code}); "
                        + "give all the same file and the same version of Doorway"
            );
        }

        return silos;
    }

    private static async Task<(SiloInfo[] Silos, string[][] Codes)> CodesOf(IGrainFactory grains, string protocol)
    {
        try
        {
            var silos = await grains.Silos();
            return (silos, await Task.WhenAll(silos.Select(silo => grains.Silo(silo.Id).CodesOf(protocol))));
        }
        catch (Exception thrown) when (Array.Exists(SignsOfAbsence, thrown.Message.Contains))
        {
            throw new BadInputException("a silo of this cluster does not have Doorway; every silo must call AddDoorway", thrown);
        }
    }
}
