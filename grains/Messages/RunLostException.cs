namespace Doorway.Grains;

/// <summary>The state of a run is gone, with the silo that held it. Asking again will not bring it back.</summary>
[GenerateSerializer]
internal sealed class RunLostException(string message) : Exception(message)
{
    /// <summary>What a failed call means for a run, in one line.</summary>
    public static string Explain(Exception thrown) =>
        thrown is RunLostException ? thrown.Message : $"the cluster failed: {FailureText.Of(thrown)}";

    /// <summary>For a call to a grain whose silo has died. It has woken an empty one somewhere else, which must not linger.</summary>
    public static RunLostException Retire(IGrainBase empty, string what)
    {
        empty.DeactivateOnIdle();
        return new($"{what} was lost with its silo");
    }
}
