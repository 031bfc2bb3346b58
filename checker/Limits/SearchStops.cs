namespace Doorway.Checker;

/// <summary>A search cannot go on. That is never a verdict, only the lack of one.</summary>
internal sealed class LimitException(string message) : Exception(message)
{
    /// <summary>The option that sets the limit, if one does.</summary>
    public string? Option { get; init; }

    /// <summary>The silo that the message already blames, if it does.</summary>
    public string? Silo { get; init; }
}

/// <summary>A search has come to a step in which the protocol's code goes wrong.</summary>
internal sealed class ErrorFoundException(Finding finding, Start start, List<Choice> path) : Exception(finding.Message, finding.Cause)
{
    public Start Start => start;

    public List<Choice> Path => path;
}

/// <summary>A search that was only tried has more states than it was given.</summary>
internal sealed class TooLargeException : Exception;

/// <summary>A violation has been found, and the check is not to go on. <paramref name="growth"/> says why it would never end.</summary>
internal sealed class SettledException(string? growth = null) : Exception
{
    public string? Growth => growth;
}
