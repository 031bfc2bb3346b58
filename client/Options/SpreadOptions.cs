using Doorway.Checker;
using Doorway.Grains;
using Doorway.Silo;

namespace Doorway.Client;

/// <summary>
/// The options that spread a check or a simulation over silos. Only the command line can ask for that, so a Redis in the settings
/// leaves them on this machine, and none of a cluster's code is loaded for them.
/// </summary>
internal sealed class SpreadOptions
{
    private const string NeverBegan = "interrupted before the simulation began";

    private readonly ClusterOptions where;
    private readonly Option[] options;

    public SpreadOptions(Verb verb)
    {
        var before = verb.Options.Count;
        where = new(verb, "Spread the work over silos that are OS processes.", "Spread the work over the cluster in this Redis.");
        options = [.. verb.Options.Skip(before)];
    }

    public bool AreGiven(ParseResult args)
    {
        var given = options.Where(option => args.GetResult(option) is { Implicit: false }).Select(option => option.Name).ToList();
        return given.Contains("--isolate")
            || given.Contains("--redis")
            || (
                given is [var first, ..]
                    ? throw new BadInputException($"{first} is about silos, and the work stays on this machine; add --isolate or --redis")
                    : false
            );
    }

    /// <summary>
    /// Returns the report, and what to call the cluster. <paramref name="memory"/> is the user's limit for each silo. After an interrupt
    /// while the silos start, the <paramref name="check"/> gets none, and stops at its first step.
    /// </summary>
    public async Task<(Report, string?)> Check(
        ParseResult args,
        Terminal terminal,
        int threads,
        long? memory,
        Func<ISearchCluster?, Report> check,
        CancellationToken interrupt
    )
    {
        await using var cluster = await Open(args, terminal, [], interrupt);
        if (cluster is null)
            return (check(null), null);
        var choice = cluster.Choice;
        var homes = SiloWorkers.Homes(await cluster.Grains.Silos(), threads);
        var share = memory ?? (choice.IsShared ? null : new CheckOptions().MaxMemory / choice.Silos);
        return (await Aside(() => check(new SiloSearch(cluster.Grains, $"{choice}", homes, share))), $"{choice}");
    }

    public async Task<(Report, string?)> Simulate(
        ParseResult args,
        Terminal terminal,
        int threads,
        Declaration declaration,
        Func<ISimulationCluster, Report> simulate,
        CancellationToken interrupt
    )
    {
        await using var cluster = await Open(args, terminal, [declaration.Definition], interrupt);
        if (cluster is null)
            return (SampleVerdicts.Conclude(declaration, "simulate", new(declaration.Processes), [], NeverBegan, seconds: 0), null);
        var homes = SiloWorkers.Homes(await cluster.Grains.SilosFor(declaration.Definition), threads);
        using var silos = new SiloSimulation(cluster.Grains, homes, declaration);
        return (await Aside(() => simulate(silos)), $"{cluster.Choice}");
    }

    // The pool's threads are needed for the cluster's messages.
    private static Task<Report> Aside(Func<Report> work) =>
        Task.Factory.StartNew(work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    /// <summary>Null if it was interrupted.</summary>
    private Task<RunningCluster?> Open(ParseResult args, Terminal terminal, IProtocolDefinition[] protocols, CancellationToken interrupt)
    {
        var choice = where.Read(args, terminal) with { Aside = terminal.Error };
        terminal.Progress(() => $"starting {choice}");
        return choice.OpenUnlessInterrupted(protocols, interrupt);
    }
}
