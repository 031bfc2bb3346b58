using Microsoft.AspNetCore.Http;

namespace Doorway.Dashboard;

/// <summary>
/// A history, or a Collector's file of spans, that a page has sent to be judged. Its settings are the keys of the address. Nothing is kept,
/// and a visitor's code is never run, so there is no specification.
/// </summary>
internal sealed class HistoryUpload(TraceFolder folder)
{
    private const long MostUnpackedBytes = 256 << 20;
    private const int LongestName = 100;
    private static readonly HistoryOptions Limited = new() { MaxTime = TimeSpan.FromSeconds(30), MaxMemory = 500 << 20 };

    private int isBusy;

    /// <summary>The fields that the page offers for some settings.</summary>
    public static IEnumerable<object> Fields(IEnumerable<Setting> rows) =>
        rows.Where(row => row.WhyNotOnPage is null)
            .Select(row => new
            {
                row.Name,
                row.Help,
                IsSwitch = row.Notation.Form == ValueForm.Switch,
                Choices = row.Notation.Choices(),
            });

    public async Task<HistoryView> Judge(HttpContext upload)
    {
        var given = upload.Request.Query.ToDictionary(each => each.Key, each => $"{each.Value}");
        var name = given.Remove("name", out var file) && file.Length is > 0 and <= LongestName ? file : "the file";
        Setting[] rows = [.. HistorySettings.Rows, .. SpanSettings.Rows];
        if (given.Keys.FirstOrDefault(key => !Array.Exists(rows, row => row.Name == key)) is { } stranger)
            throw BadInputException.Unknown("setting", stranger, rows.Select(row => row.Name));
        var (options, names) = (With(Limited, HistorySettings.Rows, given), With(new(), SpanSettings.Rows, given).OrNone());
        if (Interlocked.Exchange(ref isBusy, 1) == 1)
            throw new RefusalException(429, "one history is judged at a time; try again in a moment");
        var path = folder.NewFile();
        try
        {
            await TraceUpload.Save(upload, path, "a history", "compress it with gzip, or use doorway judge --html");
            HistorySource[] sources = [new(name, () => File.OpenRead(path)) { MostBytes = MostUnpackedBytes }];
            return await Task.Run(() => View(sources, options, names, upload.RequestAborted));
        }
        finally
        {
            File.Delete(path);
            Volatile.Write(ref isBusy, 0);
        }
    }

    private static TOwner With<TOwner>(TOwner owner, Setting<TOwner>[] rows, Dictionary<string, string> given)
        where TOwner : class, new() =>
        rows.Where(row => given.ContainsKey(row.Name))
            .Aggregate(owner, (soFar, row) =>
                row.WhyNotOnPage is { } why
                    ? throw new BadInputException($"{row.Name} cannot be set here: {why}")
                    : row.Set(soFar, row.Notation.Split(given[row.Name]))
            );

    private static HistoryView View(HistorySource[] sources, HistoryOptions options, SpanNames? names, CancellationToken stop)
    {
        if (names is null)
            return HistoryView.Of(HistoryJudge.Judge(sources, options, keepsOrders: true, stop));
        var (judge, report) = SpanFiles.Judge(sources, new(names, options), stop);
        return HistoryView.Of(judge.Scene() with { Report = report }, names);
    }
}
