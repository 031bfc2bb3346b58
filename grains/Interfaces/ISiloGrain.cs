namespace Doorway.Grains;

/// <summary>Answers one question about the silo that it is on.</summary>
internal interface ISiloGrain : IGrainWithStringKey
{
    Task<SiloInfo[]> Members();

    Task<string[]> CodesOf(string protocol);

    /// <summary>Leaves a copy of a monitor's failure with this silo.</summary>
    Task Keep(KeptFailure failure);

    /// <summary>The failure that this silo keeps of a run, if any.</summary>
    Task<KeptFailure?> FailureOf(string runKey);
}
