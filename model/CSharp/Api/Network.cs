using System.Runtime.CompilerServices;

namespace Doorway.Model;

/// <summary>What a process does with a message. All of it is one step, which can come between any two of its main routine.</summary>
/// <param name="i">The process that receives.</param>
/// <param name="from">The process that has sent.</param>
/// <param name="message">The receiver's own copy.</param>
public delegate void MessageHandler<in T>(int i, int from, T message);

/// <summary>Carries plain values between processes. To send is no step of its own, but part of the one whose code does it.</summary>
public sealed class Network<T> : IHandle
{
    private readonly byte id;
    private readonly PlainCodec codec;

    internal Network(int id, PlainCodec codec) => (this.id, this.codec) = ((byte)id, codec);

    long IHandle.Identity => id;

    /// <summary>Sends a message, which goes through the network even if it is to the sender itself.</summary>
    public void Send(int to, T message, [CallerFilePath] string file = "", [CallerLineNumber] int line = 0) =>
        RoutineProcess.Current.Send(to, Encode(message), new(file, line));

    /// <summary>Sends a message to each of the other processes.</summary>
    public void Broadcast(T message, [CallerFilePath] string file = "", [CallerLineNumber] int line = 0)
    {
        var (process, encoded) = (RoutineProcess.Current, Encode(message));
        for (var to = 0; to < process.Declaration.Processes; to++)
            if (to != process.Id)
                process.Send(to, encoded, new(file, line));
    }

    internal Message Encode(T message) => codec.Encode(id, message);

    internal T Decode(Message message) => codec.Decode<T>(message);
}
