using System.Diagnostics;

namespace Doorway.Model;

/// <summary>Protocol code broke a rule of the model. The message starts with the source line.</summary>
public sealed class ProtocolException : BadInputException
{
    internal ProtocolException(string message)
        : base(message) { }

    internal ProtocolException(Site site, string message, Exception? inner = null)
        : base(site.File is null ? message : $"{site}: {message}", inner) => HasSite = site.File is not null;

    internal ProtocolException(Report report, Exception? inner)
        : base(report.Error!.Message, inner) => Report = report;

    /// <summary>If the code went wrong in an execution, a report with the steps to that as its error, and a trace that replays.</summary>
    public Report? Report { get; }

    /// <summary>Whether the message begins with a source line.</summary>
    internal bool HasSite { get; }

    /// <summary>Blames protocol code for an exception that it threw or caused.</summary>
    internal static BadInputException From(Exception thrown, Site fallback = default, string? advice = null) =>
        (thrown is TypeInitializationException ? thrown = thrown.GetBaseException() : thrown) as BadInputException
        ?? new ProtocolException(
            Site.Of(new StackTrace(thrown, fNeedFileInfo: true)) ?? fallback,
            $"the protocol threw {thrown.GetType().Name}: {thrown.Message.ReplaceLineEndings(" ")}{(advice is null ? "" : $" ({advice})")}",
            thrown
        );

    /// <summary>Blames the protocol code that is running now.</summary>
    internal static ProtocolException Here(string message) => new(Site.Of(new StackTrace(fNeedFileInfo: true)) ?? default, message);
}
