namespace Doorway.Model;

/// <summary>The report on some spans, with what a page draws beside it.</summary>
/// <param name="Report">On all spans so far.</param>
/// <param name="Key">The lock of the first violation or, while there is none, of the latest span.</param>
/// <param name="Spans">Those of that lock around the violation, or its latest ones.</param>
/// <param name="Holders">Of the locks that have had a conflict, and then of those that were held most recently.</param>
internal sealed record SpanScene(Report Report, string Key, List<LockSpan> Spans, KeyHolders[] Holders);
