namespace Doorway.Silo;

/// <summary>The command line that does what the page was asked to do.</summary>
internal static class Commands
{
    public static string Check(Instance instance) => $"doorway check {Scenario(instance)}";

    /// <summary>A connection string may hold a password, so it is never shown.</summary>
    public static string Run(Instance instance, RunOptions options, ClusterChoice cluster) =>
        Join([
            $"doorway run {Scenario(instance)}",
            $"--delay {options.Delay} --duration {Durations.Format(options.Duration)} --seed {options.Seed}",
            options.Adversary == Adversary.None ? null : $"--adversary {options.Adversary.Name()}",
            options.Instances == 1 ? null : $"--instances {options.Instances}",
            options.Placement == Placement.Owner ? null : $"--placement {options.Placement.Name()}",
            options.Durable ? "--durable" : null,
            options.Restart ? "--restart" : null,
            cluster.Isolate ? "--isolate" : null,
            cluster.Redis is null ? null : "--redis CONNECTION",
            cluster.Silos == ClusterChoice.DefaultSilos ? null : $"--silos {cluster.Silos}",
            .. options.Injections.Select(injection => $"--inject {injection}"),
        ]);

    private static string Scenario(Instance instance)
    {
        var scenario = instance.Scenario;
        return Join([
            instance.Protocol.Origin is { } origin ? Path.GetFileName(origin.FullPath) : instance.Protocol.Name,
            $"-n {instance.Processes}",
            .. scenario.Parameters.Select(pair => $"--param {pair.Key}={pair.Value}"),
            scenario.Registers is { } kind ? $"--registers {kind.Name()}" : null,
            .. scenario.Families.Select(pair => $"--registers {pair.Key}={pair.Value.Name()}"),
            .. scenario.Properties.Select(property => $"--property {property}"),
            scenario.Fault == Fault.None ? null : $"--fault {scenario.Fault.Name()}",
        ]);
    }

    private static string Join(string?[] words) => string.Join(' ', words.OfType<string>());
}
