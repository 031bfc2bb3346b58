namespace Doorway.Dashboard;

/// <summary>The command line that does what the page shows.</summary>
internal static class CommandText
{
    /// <summary><paramref name="protocol"/> is the entry's, if the dashboard has it, and can so say where its file is.</summary>
    public static string Of(LedgerEntry entry, ClusterChoice cluster, IProtocolDefinition? protocol = null)
    {
        if (entry.Engine == OwnRun.Replay)
            return "doorway replay TRACE";
        string?[] words =
        [
            $"doorway {entry.Engine} {Shell.Quoted(SourceOf(protocol) ?? entry.Source)}",
            .. SettingTable.GivenFor(AsItWent(entry)).SelectMany(given => Flags(given.Row, given.Items)),
            .. entry.Options is null ? [] : Flags(cluster.IsShared ? cluster : cluster with { Silos = entry.Silos ?? cluster.Silos }),
        ];
        return string.Join(' ', words.OfType<string>());
    }

    /// <summary>The duration of a run that was stopped after so many seconds, as a person would write it.</summary>
    public static TimeSpan DurationOf(double seconds) => TimeSpan.FromMilliseconds(100 * (Math.Floor(10 * seconds) + 1));

    /// <summary>The entry with the faults that were added to it, and with the time that it had if it was stopped.</summary>
    private static LedgerEntry AsItWent(LedgerEntry entry)
    {
        if (entry.Options is not { } options)
            return entry;
        var duration = entry.WasStopped && entry.Seconds < options.Duration.TotalSeconds ? DurationOf(entry.Seconds) : options.Duration;
        var faults = options.Injections.Concat(entry.Added).Where(fault => fault.Earliest < duration);
        return entry with { Options = options with { Duration = duration, Injections = [.. faults] } };
    }

    // A file of C# may have several protocols, so the one that is meant is named.
    private static string? SourceOf(IProtocolDefinition? protocol)
    {
        if (protocol?.Origin?.FullPath is not { } file)
            return null;
        var relative = Path.GetRelativePath(Environment.CurrentDirectory, file);
        var path = relative.StartsWith("..", StringComparison.Ordinal) ? file : relative;
        return protocol is ProtocolClass ? $"{path}:{protocol.Name}" : path;
    }

    private static IEnumerable<string> Flags(Setting row, string[] items)
    {
        var flag = Array.Find(row.Aliases, alias => alias is ['-', not '-']) ?? row.Flag;
        return row.Notation.Form switch
        {
            ValueForm.Switch => items is ["true"] ? [flag] : [],
            ValueForm.File => [$"{flag} {Shell.Quoted(items[0])}"],
            _ => items.Select(item => $"{flag} {Shell.Quoted(item)}"),
        };
    }

    // A connection string may hold a password, so it is never shown.
    private static string?[] Flags(ClusterChoice cluster) =>
        [
            cluster.Isolate ? "--isolate" : null,
            cluster.Redis is null ? null : "--redis CONNECTION",
            cluster.Name == SiloSettings.DefaultCluster ? null : $"--cluster {cluster.Name}",
            cluster.Silos == ClusterChoice.DefaultSilos ? null : $"--silos {cluster.Silos}",
        ];
}
