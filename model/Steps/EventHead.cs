namespace Doorway.Model;

/// <summary>The small fields of an event in one number, for where many events are compared, sent or spooled.</summary>
internal readonly record struct EventHead(long Bits)
{
    // The fields that are seldom set come last, so that most heads are short as variable-length integers.
    private const int ProcessShift = 8;
    private const int TraitsShift = 16;
    private const int FormShift = 32;

    public EventHead(EventKind kind, EventTraits traits, byte process, UpdateForm form)
        : this((long)kind | (long)process << ProcessShift | (long)traits << TraitsShift | (long)form << FormShift) { }

    public static EventHead Of(in Event e) => new(e.Kind, e.Traits, e.Process, e.Form);

    /// <summary>An event with these fields, and no others yet.</summary>
    public Event ToEvent() =>
        new()
        {
            Kind = (EventKind)(byte)Bits,
            Process = (byte)(Bits >> ProcessShift),
            Traits = (EventTraits)(ushort)(Bits >> TraitsShift),
            Form = (UpdateForm)(byte)(Bits >> FormShift),
        };
}
