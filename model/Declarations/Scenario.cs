using System.Text.Json.Serialization;

namespace Doorway.Model;

/// <summary>The conditions under which a protocol is judged. Whatever is left out, the protocol decides.</summary>
// The keys of stored experiment results have these members by name and in this order, so a new one goes after the others.
public sealed record Scenario
{
    /// <summary>The number of processes.</summary>
    public int? Processes { get; init; }

    /// <summary>Values for the protocol's parameters.</summary>
    public IReadOnlyDictionary<string, int> Parameters { get; init; } = new Dictionary<string, int>();

    /// <summary>The kind of every register, in place of what the protocol assumes.</summary>
    public RegisterKind? Registers { get; init; }

    /// <summary>The kinds of single families, by name. These win over <see cref="Registers"/>.</summary>
    public IReadOnlyDictionary<string, RegisterKind> Families { get; init; } = new Dictionary<string, RegisterKind>();

    /// <summary>The properties to judge, in place of the protocol's claims.</summary>
    public IReadOnlyList<string> Properties { get; init; } = [];

    /// <summary>How a lock's processes may misbehave.</summary>
    public Fault Fault { get; init; }

    /// <summary>The fairness of every wait. One for which the protocol asks strong fairness has it in either case.</summary>
    public Fairness Fairness { get; init; }

    /// <summary>Under a weak one, every register is an atomic word, and writes wait in a store buffer.</summary>
    public MemoryModel Memory { get; init; }

    /// <summary>How many writes a process can have buffered. By default 4.</summary>
    public int? Buffer { get; init; }

    /// <summary>The sites whose writes are followed by a fence: lines such as <c>peterson.cs:14</c>, or <c>critical-section</c>.</summary>
    public IReadOnlyList<string>? Fences { get; init; }

    /// <summary>Null unless a <c>.tla</c> file is to be taken otherwise than as it stands.</summary>
    [JsonInclude]
    internal ModuleReading? Reading { get; init; }

    /// <summary>An earlier one only for the replay of a trace that was recorded under it.</summary>
    [JsonInclude]
    internal Edition Edition { get; init; }

    /// <summary>In which order a network may deliver messages.</summary>
    public NetworkKind Network { get; init; }

    /// <summary>How many messages may be lost.</summary>
    public int Losses { get; init; }

    /// <summary>How many deliveries may leave their message in the network.</summary>
    public int Duplicates { get; init; }

    /// <summary>How many times a process may crash. By default none may, or one with <see cref="Restart"/>.</summary>
    public int? Crashes { get; init; }

    /// <summary>Whether a crashed process begins again, with only what it has declared durable.</summary>
    public bool Restart { get; init; }

    /// <summary>The most ticks for which a message is in flight, or a process that could move does not. By default, any number.</summary>
    public int? MaxPause { get; init; }

    internal RegisterKind KindOf(string family, RegisterKind assumed) =>
        Families.TryGetValue(family, out var asked) ? asked : Registers ?? assumed;
}
