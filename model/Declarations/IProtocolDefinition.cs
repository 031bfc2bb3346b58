namespace Doorway.Model;

/// <summary>
/// A protocol, in whatever language. Engines get all they need from here: a <see cref="Declaration"/> for each scenario, and from
/// that an <see cref="Automaton"/> for each process.
/// </summary>
internal interface IProtocolDefinition
{
    string Name => About.Name;

    ProtocolAttribute About { get; }

    bool IsLock { get; }

    bool HasAssertions { get; }

    /// <summary>Whether a step may be an atomic block.</summary>
    bool HasBlocks => false;

    /// <summary>Whether a process may sleep, or wait with a timeout.</summary>
    bool HasTimedWaits => false;

    /// <summary>Whether a call may end with its outcome unknown.</summary>
    bool CallsTimeOut => false;

    /// <summary>
    /// Whether a process's table may be filled in before a search, by giving each read every value of its register, even those that no
    /// execution reads. What a block reads is known only as it runs.
    /// </summary>
    bool CanBeTabulatedAhead => !HasBlocks;

    /// <summary>Whether its own properties ask which section a process is in. Only then are sections part of what they see.</summary>
    bool AsksSections => false;

    /// <summary>Whether it can be declared with no option, as a module without a configuration may not.</summary>
    bool StandsAlone => true;

    /// <summary>The file that a user's protocol was loaded from.</summary>
    ProtocolOrigin? Origin { get; }

    /// <summary>Equal on two machines if they would run the same code.</summary>
    string Code { get; }

    /// <summary>The source files, by name.</summary>
    IReadOnlyDictionary<string, string> Sources { get; }

    /// <summary>The line to blame for what is wrong outside any process.</summary>
    Site DeclaredAt { get; }

    /// <summary>The lines that access a register, of which coverage lists those that nothing reached.</summary>
    IEnumerable<Site> AccessSites { get; }

    /// <summary>The lines with a plain write, after which a scenario can put a fence.</summary>
    IEnumerable<Site> WriteSites => [];

    /// <summary>Whether values that no execution reads could make a process overflow the stack, so that a search must not try any.</summary>
    bool MayOverflowStack { get; }

    /// <summary>The same protocol, with the processes and the kind that a scenario gives it.</summary>
    IProtocolDefinition Under(Scenario scenario) =>
        scenario.Reading is null
            ? this
            : throw new BadInputException(
                $"--config, --critical, --noncritical, --doorway, --split and --domain are for .tla files, and {Name} is written in C#"
            );

    /// <summary>Adds the protocol's registers, operations and claims to a builder, and returns what starts its processes.</summary>
    ProcessFactory Declare(DeclarationBuilder builder);

    /// <exception cref="ProtocolException">The code plainly depends on more than the results of its steps.</exception>
    IPurityWatch WatchPurity();
}

/// <summary>Starts a process of a finished declaration at its very beginning.</summary>
internal delegate Automaton ProcessFactory(Declaration declaration, int process);

/// <summary>Watches, while an engine works, that processes share nothing but registers. It throws if they do.</summary>
internal interface IPurityWatch
{
    /// <summary>Cheap enough for every step, as it may look only now and then.</summary>
    void AfterStep();

    void RequireNothingShared();
}

internal static class ProtocolDefinitions
{
    /// <exception cref="BadInputException">There is none; the message gives the nearest name.</exception>
    public static T Named<T>(this IReadOnlyList<T> protocols, string name)
        where T : class, IProtocolDefinition =>
        protocols.FirstOrDefault(protocol => protocol.Name == name)
        ?? protocols.FirstOrDefault(protocol => protocol.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
        ?? throw BadInputException.Unknown("protocol", name, protocols.Select(protocol => protocol.Name));
}
