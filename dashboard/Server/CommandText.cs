namespace Doorway.Dashboard;

/// <summary>The command line that does what the page shows.</summary>
internal static class CommandText
{
    public static string Of(LedgerEntry entry, ClusterChoice cluster)
    {
        if (entry.Engine == OwnRun.Replay)
            return "doorway replay TRACE";
        string?[] words =
        [
            $"doorway {entry.Engine} {entry.Source}",
            .. SettingTable.GivenFor(entry).SelectMany(given => Flags(given.Row, given.Items)),
            .. entry.Options is null ? [] : Flags(cluster),
        ];
        return string.Join(' ', words.OfType<string>());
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
