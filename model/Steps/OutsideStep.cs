namespace Doorway.Model;

/// <summary>A step that befalls a process from outside, as a scheduler names it: a delivery, a loss, an alarm, a tick, a crash or a restart.</summary>
/// <param name="Kind">The kind of the step's action.</param>
/// <param name="Process">Whom it befalls. A tick has 0.</param>
/// <param name="Number">The place of a message in its channel, or the number of an alarm. A crash has 1 if it loses steps.</param>
/// <param name="Peer">The sender of a message.</param>
internal readonly record struct OutsideStep(EventKind Kind, int Process = 0, int Number = 0, int Peer = 0)
{
    public static bool IsKind(EventKind kind) => kind is >= EventKind.Receive and <= EventKind.Crash or EventKind.Restart;

    public bool IsOfMessage => Kind is EventKind.Receive or EventKind.ReceiveCopy or EventKind.Lose;

    /// <summary>The result has all of the step, so a search may give the choice another mover.</summary>
    public Choice Choice => Choice.OfMedium(Process, (long)Kind | (long)Process << 8 | (long)Peer << 16 | (long)Number << 24);

    public static OutsideStep Of(Choice choice) =>
        new((EventKind)(byte)choice.Result, (byte)(choice.Result >> 8), (int)(choice.Result >> 24), (byte)(choice.Result >> 16));
}

/// <summary>What such a step does to one process.</summary>
/// <param name="Kind">A receipt, an alarm, a tick, a crash or a restart.</param>
/// <param name="Subject">The sender of a message, or the number of an alarm.</param>
/// <param name="Message">What is received.</param>
internal sealed record Stimulus(EventKind Kind, int Subject = 0, Message? Message = null)
{
    public static Stimulus Tick { get; } = new(EventKind.Tick);

    public static Stimulus Crash { get; } = new(EventKind.Crash);

    public static Stimulus Restart { get; } = new(EventKind.Restart);

    /// <summary>The one that led to a step.</summary>
    public static Stimulus Of(ReadOnlySpan<Event> step) =>
        step[0].Kind switch
        {
            EventKind.Receive or EventKind.ReceiveCopy => new(EventKind.Receive, step[0].Peer, Message.In(step)),
            EventKind.Alarm => new(EventKind.Alarm, (int)step[0].Value),
            var kind => new(kind),
        };
}
