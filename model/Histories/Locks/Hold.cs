namespace Doorway.Model;

/// <summary>
/// What is certain of one stay in a real lock. The acquire was not called before <paramref name="Called"/>, and its holder was surely inside
/// from <paramref name="Entered"/> to <paramref name="Left"/>.
/// </summary>
internal readonly record struct Hold(long Called, long Entered, long Left, bool IsShared)
{
    /// <summary>By when its doorway had surely ended.</summary>
    public long DoorwayEnd { get; init; } = Entered;

    /// <summary>Whether it may never have had to queue, or never have entered.</summary>
    public bool CannotOvertake { get; init; }

    public Int128? Token { get; init; }
}

/// <summary>Some holds that cannot all be right, by their places in a list. The <paramref name="Late"/> one came on top of the others.</summary>
/// <param name="Late">The hold that should have waited, or whose token is too low.</param>
/// <param name="Others">Those that it conflicts with.</param>
/// <param name="Margin">By how much clocks would have to differ to excuse it, or null if no clock has a part in it.</param>
internal sealed record Conflict(int Late, int[] Others, long? Margin);
