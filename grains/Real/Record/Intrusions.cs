namespace Doorway.Grains;

/// <summary>What a real lock's tokens and its word of lost holds were worth, when somebody came in beside a holder or might have.</summary>
/// <param name="Count">The entries beside a holder who should have kept them out.</param>
/// <param name="Fenced">Those that a resource which refuses old tokens would have made harmless; null without tokens.</param>
/// <param name="ToldInTime">The holds of which the lock said that they were lost before any rival came in; null if it cannot say so.</param>
/// <param name="ToldTooLate">Those in which a rival came first.</param>
internal sealed record Intrusions(int Count, int? Fenced, int? ToldInTime, int? ToldTooLate)
{
    public static Intrusions Among(List<Attempt> attempts, int? mostInside)
    {
        var holds = attempts.FindAll(attempt => attempt.Entered is not null);
        var overlaps = new HoldRules(
            [
                .. holds.Select(hold => new Model.Hold(
                    hold.Called.Order,
                    hold.Entered!.Value.Order,
                    hold.LastTouch!.Value.Order,
                    hold.IsShared
                )),
            ],
            skew: 0,
            mostInside ?? int.MaxValue
        )
            .Overlaps()
            .ToList();

        // Of two with different tokens, such a resource refuses the older from the newer one's first touch on. It cannot count shared holders.
        bool AreToldApart(Attempt one, Attempt other) =>
            one.Result is not null && other.Result is not null && one.Result != other.Result && !(one.IsShared && other.IsShared);
        var fenced = overlaps.Count(overlap => overlap.Others.All(other => AreToldApart(holds[overlap.Late], holds[other])));

        var intruded = overlaps.SelectMany(overlap => overlap.Others.Select(other => holds[other])).ToHashSet();
        var canSay = holds.Exists(hold => hold.CanSayLost);
        return new(
            overlaps.Count,
            holds.Exists(hold => hold.Result is not null) ? fenced : null,
            canSay ? holds.Count(hold => hold.SaidLost is not null && !intruded.Contains(hold)) : null,
            canSay ? intruded.Count(hold => hold.CanSayLost) : null
        );
    }

    /// <summary>Sentences for a report.</summary>
    public IEnumerable<string> Remarks()
    {
        if (Count > 0 && Fenced is { } fenced)
            yield return fenced == Count
                ? $"a resource that refuses old tokens would have made {(Count == 1 ? "that intrusion" : $"each of the {Count:N0} intrusions")} harmless"
                : $"a resource that refuses old tokens would have made {fenced:N0} of {Names.Count(Count, "intrusion")} harmless";
        if (ToldInTime > 0)
            yield return $"the lock said in time that {Names.Count(ToldInTime.Value, "hold was", "holds were")} lost";
        if (ToldTooLate > 0)
            yield return $"in {Names.Count(ToldTooLate.Value, "hold")} a rival came in before the lock had said that the hold was lost";
    }
}
