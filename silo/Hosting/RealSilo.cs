using Doorway.Languages;
using Microsoft.Extensions.DependencyInjection;
using Orleans.Configuration;
using Orleans.Serialization;
using Orleans.Storage;

namespace Doorway.Silo;

/// <summary>How the silos of a run of real code differ from others.</summary>
internal static class RealSilo
{
    /// <summary>
    /// Orleans takes the grains of every assembly that the process has loaded. An experiment may have loaded several files of real code, whose
    /// grains can have the same names, so a silo keeps only those of the <paramref name="own"/> code.
    /// </summary>
    public static void LeaveOutOtherRealCode(this ISiloBuilder silo, RealClass? own)
    {
        var others = silo.Services.Where(service =>
            service is { IsKeyedService: false, ImplementationType: { } type }
            && RealAssembly.Has(type)
            && (own is null || !RealAssembly.AreTogether(type, own.Type))
        );
        foreach (var service in others.ToList())
            silo.Services.Remove(service);
    }

    public static void SuitRealCode(this ISiloBuilder silo, RealClass code, string name)
    {
        // A paused holder must wake and go on, however long the pause. So no silo suspects another, and the tool reports those that die.
        silo.Configure<ClusterMembershipOptions>(options =>
        {
            options.NumMissedProbesLimit = 1_000_000;
            options.EnableIndirectProbes = false;
        });

        // A rival that had to look the resource up again might have to ask the paused silo.
        silo.Configure<GrainDirectoryOptions>(options => options.MaximumCacheTTL = RunOptions.GrainLifetime);
        if (!code.HasGrains)
            return;
        silo.Services.AddSerializer(serializer => serializer.AddAssembly(code.Type.Assembly));
        silo.AddMemoryGrainStorageAsDefault();

        // The code's grains have a silo of their own, which faults can strike. What they store is with the tool, which is spared.
        silo.Services.PostConfigure<GrainTypeOptions>(options =>
            options.Classes.RemoveWhere(grain =>
                grain.Assembly == typeof(MemoryGrainStorage).Assembly
                    ? name != SiloInfo.ToolName
                    : RealAssembly.Has(grain) && name != Injection.GrainSilo
            )
        );
    }
}
