namespace Doorway.Model;

// Messages, timers, and what outlives a crash.
public sealed partial class Setup
{
    private const int MostNetworks = byte.MaxValue;

    /// <summary>The handlers that this protocol object has handed over.</summary>
    internal Handlers Handlers => root == this ? field ??= new() : root.Handlers;

    /// <summary>
    /// A network for messages of the type <typeparamref name="T"/>, which may be a base record or <c>object</c>. The
    /// <paramref name="handler"/> runs for each that is delivered, wherever the main routine is.
    /// </summary>
    /// <param name="handler">It shares the process's variables with the main routine.</param>
    /// <param name="inFlight">The messages that are on their way at the start.</param>
    public Network<T> Network<T>(MessageHandler<T> handler, params (int From, int To, T Message)[] inFlight)
    {
        RequireHandler(handler, "network");
        var network = Declare(() =>
        {
            if (builder.Networks.Count == MostNetworks)
                throw ProtocolException.Here($"a protocol can have {MostNetworks} networks");
            foreach (var (from, to, _) in inFlight)
                if ((uint)from >= (uint)N || (uint)to >= (uint)N)
                    throw ProtocolException.Here($"a message starts from process {from} to {to}, but processes run from 0 to {N - 1}");
            var made = new Network<T>(builder.Networks.Count, new([shared.Assembly, handler.Method.Module.Assembly]));
            builder.Networks.Add(
                new(
                    message => PlainCodec.Show(made.Decode(message)),
                    [.. inFlight.Select(each => new FirstMessage(each.From, each.To, made.Encode(each.Message)))]
                )
            );
            return made;
        });
        Handlers.OfNetworks.Add((i, from, message) => handler(i, from, network.Decode(message)));
        Handlers.Functions.Add(handler);
        return network;
    }

    /// <summary>A timer for each process, which calls the <paramref name="handler"/> with that process's number when it has run out.</summary>
    /// <param name="name">What a trace calls it.</param>
    /// <param name="handler">It is one step, as that of a message is.</param>
    /// <param name="atStart">The ticks to which it is set when a process begins. By default it is not set.</param>
    public Alarm Alarm(string name, Action<int> handler, int? atStart = null)
    {
        RequireHandler(handler, "alarm");
        Handlers.OfAlarms.Add(handler);
        Handlers.Functions.Add(handler);
        return Declare(() =>
        {
            RequireNew(prefix + name, builder.Alarms.Select(alarm => alarm.Name), "timer");
            if (builder.Alarms.Count == Timers.MostAlarms)
                throw ProtocolException.Here($"a protocol can have {Timers.MostAlarms} alarms");
            if (atStart < 1)
                throw ProtocolException.Here($"{name} starts at {atStart} ticks; an alarm takes at least 1");
            builder.Alarms.Add(new(prefix + name, atStart));
            return new Alarm(builder.Alarms.Count - 1);
        });
    }

    /// <summary>A timer that all processes share.</summary>
    public Countdown Countdown(string name) =>
        Declare(() =>
        {
            var family = Family(name, Domain.Naturals, 0, RegisterKind.Atomic, 1) with
            {
                Kind = RegisterKind.Atomic,
                IsScaffolding = true,
                CountsDown = true,
            };
            return new Countdown(new(Add<int>(family, 0, _ => null, _ => null)[0]));
        });

    /// <summary>A variable of each process that outlives its crash.</summary>
    public Durable<T> Durable<T>(string name, T initial) =>
        Declare(() =>
        {
            RequireNew(prefix + name, builder.Durables.Select(durable => durable.Name), "durable variable");
            var codec = new PlainCodec([shared.Assembly]);
            builder.Durables.Add((prefix + name, codec.Encode(0, initial)));
            return new Durable<T>(builder.Durables.Count - 1, codec);
        });

    private void RequireHandler(Delegate? handler, string owner)
    {
        if (handler is not { HasSingleTarget: true })
            throw ProtocolException.Here($"this {owner} needs one method for its handler");
        if (nodeSize is not null)
            throw ProtocolException.Here(
                $"this {owner} is declared in a node, whose numbers are not those of the processes; declare it outside"
            );
    }
}
