namespace Doorway.Grains;

/// <summary>Answers one question about the silo that it is on.</summary>
internal interface ISiloGrain : IGrainWithStringKey
{
    Task<SiloInfo[]> Members();

    Task<string[]> CodesOf(string protocol);

    /// <summary>The id of the silo that answers, which is another if the one that was asked is gone.</summary>
    Task<int> Id();

    /// <summary>Why this silo does not let itself be killed or paused, or null if it does.</summary>
    Task<string?> BarTo(InjectionKind kind);

    /// <summary>Has the silo with this id kill or pause itself in a moment. Returns why it will not, or null.</summary>
    Task<string?> Suffer(int silo, InjectionKind kind, TimeSpan length);

    /// <summary>Leaves a copy of a monitor's failure with this silo.</summary>
    Task Keep(KeptFailure failure);

    /// <summary>The failure that this silo keeps of a run, if any.</summary>
    Task<KeptFailure?> FailureOf(string runKey);
}
