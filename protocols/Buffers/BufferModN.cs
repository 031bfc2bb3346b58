namespace Doorway.Protocols;

/// <summary>The bounded buffer with counters modulo the capacity N.</summary>
[Protocol(
    "buffer-mod-n",
    Source = Papers.Chapters + ", section 8.2",
    Summary = "The bounded buffer with counters that are too small.",
    Flaw = "p - c is never N modulo N, so the producer never waits, and overwrites"
)]
internal sealed class BufferModN(Setup setup) : BoundedBuffer(setup, laps: 1);
