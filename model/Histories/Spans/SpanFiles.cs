namespace Doorway.Model;

/// <summary>Judges the spans in the Collector's files. All are known, so none is late.</summary>
internal static class SpanFiles
{
    /// <exception cref="BadInputException">A file is malformed, or has a span of the lock that cannot be judged.</exception>
    public static (SpanJudge Judge, Report Report) Judge(IReadOnlyList<HistorySource> sources, SpanTerms terms, CancellationToken stop)
    {
        var judge = new SpanJudge(terms with { Window = null, MostKeys = int.MaxValue }, TimeProvider.System);
        List<string> notes = [];
        foreach (var source in sources)
        {
            using var stream = source.Open();
            var input = new InputWindow(stream, source.Name, source.MostBytes);
            void Add(ReceivedSpan span)
            {
                stop.ThrowIfCancellationRequested();
                if (judge.Add(span) is { } why)
                    throw input.Refusal($"the span {span.SpanId:x16} cannot be judged, because {why}");
            }

            OtlpJson.Read(input, terms.Names, Add, notes);
        }

        judge.Judge();
        return (judge, notes.Aggregate(judge.Report(), (report, note) => report.Noting(note)));
    }
}
