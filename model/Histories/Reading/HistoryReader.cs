namespace Doorway.Model;

/// <summary>A file with a history or with spans. <paramref name="Open"/> gives its bytes, and <paramref name="Name"/> is for messages.</summary>
internal sealed record HistorySource(string Name, Func<Stream> Open)
{
    /// <summary>How long its text may be, unpacked.</summary>
    public long MostBytes { get; init; } = long.MaxValue;

    /// <summary>A dash stands for standard input. A pipe is as good as a file.</summary>
    public static HistorySource OfPath(string path) =>
        path == "-" ? new("standard input", Console.OpenStandardInput) : new(path, () => TextFile.OpenBytes(path, "the history"));
}

/// <summary>Reads histories. What a file begins with says whether it is JSON, EDN or a text log.</summary>
internal static class HistoryReader
{
    /// <exception cref="BadInputException">A file is malformed or ambiguous. The message begins with its name and line.</exception>
    public static History Read(IReadOnlyList<HistorySource> sources, long? skew, CancellationToken stop = default)
    {
        if (sources.CountBy(source => source.Name).FirstOrDefault(each => each.Value > 1).Key is { } twice)
            throw new BadInputException($"{twice} is given twice");
        var history = new History(skew, hasSeveralFiles: sources.Count > 1);
        foreach (var source in sources)
        {
            using var stream = source.Open();
            Read(new(stream, source.Name, source.MostBytes), history, stop);
        }

        KeyedValues.Unpack(history);
        return history;
    }

    private static void Read(InputWindow input, History history, CancellationToken stop)
    {
        history.Files.Add(input.Name);
        var line = new HistoryLine(history.Values);
        var pairing = new CallPairing(history, input);
        void Accept()
        {
            stop.ThrowIfCancellationRequested();
            pairing.Add(line);
        }

        if (!Records.TrySkipToRecord(input))
            history.Notes.Add($"{input.Name} is empty");
        else if (input.Unread[0] is not ((byte)'{' or (byte)'#'))
            JepsenLog.Read(input, line, Accept, history.Notes);
        else if (input.Unread[0] == '{' && input.Unread[1..].TrimStart(" \t\r\n"u8) is not [(byte)':', ..])
            Records.Read(
                input,
                text => PlainRecord.Parse(text, line) is > 0 and var length ? length : JsonRecord.Parse(text, line),
                Accept,
                history.Notes
            );
        else
            Records.Read(input, text => EdnReader.ParseMap(text, line), Accept, history.Notes);
    }
}
