namespace Doorway.Grains;

/// <summary>A protocol's message on its way from one process's grain to another's. However often it comes, it takes effect once.</summary>
/// <param name="From">The sender.</param>
/// <param name="Life">Which of the sender's lives has sent it.</param>
/// <param name="Number">Its place among that life's messages to this receiver, from 0.</param>
/// <param name="Bytes">The message.</param>
/// <param name="SentAt">The stamp of the step that sent it.</param>
[GenerateSerializer, Immutable]
internal sealed record Envelope(int From, int Life, long Number, byte[] Bytes, long SentAt)
{
    /// <summary>Whether it is the first of two deliveries, which leaves the message in the network.</summary>
    [Id(0)]
    public bool IsCopy { get; init; }

    /// <summary>Every message with a lower number is done with, so the receiver need no longer remember it.</summary>
    [Id(1)]
    public long Settled { get; init; }

    /// <summary>What tells it from all others between the same two processes. A step that receives or loses it is logged with this as its value.</summary>
    public long Identity => (long)Life << 40 | Number;
}

/// <summary>Where a process lives. Without a <paramref name="Home"/> it is down, and may yet begin again.</summary>
[GenerateSerializer, Immutable]
internal sealed record Whereabouts(int Life, SiloInfo? Home);

/// <summary>How a process begins again: later than a stamp, and with the bytes of its durable variables.</summary>
[GenerateSerializer, Immutable]
internal sealed record Rebirth(int Life, long After, byte[][] Durables);

/// <summary>The faults of which a scenario allows only so many.</summary>
internal enum Allowance
{
    Loss,
    Duplicate,
    Crash,
}
