namespace Doorway.Grains;

/// <summary>
/// How an access is made. A calm read does not flicker. One that may park waits at the register after a failed <c>Until</c>, and so
/// sees the very next change.
/// </summary>
internal readonly record struct AccessStyle(bool IsCalm, bool MayPark)
{
    public static readonly AccessStyle Usual = new(IsCalm: false, MayPark: true);
}

/// <summary>Decides when one process takes its steps.</summary>
internal interface IPacing
{
    TimeSpan Before(Automaton process);

    /// <summary>How long a write or a message stays in the medium before it is sent.</summary>
    TimeSpan BeforeArrival();

    AccessStyle NextAccess() => AccessStyle.Usual;

    /// <summary>Takes the time of an access that did not park.</summary>
    void Observe(TimeSpan trip) { }
}
