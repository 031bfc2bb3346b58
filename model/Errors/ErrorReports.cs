namespace Doorway.Model;

/// <summary>Turns the report of an error in the protocol into an exception, and back.</summary>
internal static class ErrorReports
{
    /// <summary>An error in the protocol is no verdict, so an engine does not return it as one.</summary>
    public static Report OrThrow(this Report report, Exception? cause = null) =>
        report.Error is null ? report : throw new ProtocolException(report, cause);

    /// <summary>Gives an error's report as a result, for callers that show the steps to an error as they show any others.</summary>
    public static Report Catch(Func<Report> engine)
    {
        try
        {
            return engine();
        }
        catch (ProtocolException error) when (error.Report is not null)
        {
            return error.Report;
        }
    }
}
