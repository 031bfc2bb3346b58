namespace Doorway.Grains;

/// <summary>What has come of injecting a fault. It has happened, unless there is a <paramref name="Miss"/> that says why not.</summary>
internal sealed record Infliction(string? Miss = null)
{
    /// <summary>Ends when the pause of a silo does. For any other fault it has ended already.</summary>
    public Task Lasting { get; init; } = Task.CompletedTask;

    /// <summary>How long after it was sent it has struck, as a silo that is paused takes the next fault only when it wakes.</summary>
    public TimeSpan Delay { get; init; }

    /// <summary>The name of a silo that has been added.</summary>
    public string? Added { get; init; }

    /// <summary>Whether it has missed because its target was down already. Any other miss leaves in doubt what the run has been through.</summary>
    public bool IsMoot { get; private init; }

    public static Infliction Moot(string why) => new(why) { IsMoot = true };
}
