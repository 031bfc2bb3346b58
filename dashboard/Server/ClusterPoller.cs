namespace Doorway.Dashboard;

/// <summary><paramref name="Load"/> is null for a silo that is not active, or does not answer.</summary>
internal sealed record SiloRow(string Name, string Address, string State, SiloLoad? Load);

/// <summary>Each entry comes with the silo whose ledger has it, or with none if only the archive has.</summary>
internal sealed record ClusterState(SiloRow[] Silos, Dictionary<string, (LedgerEntry Entry, int? Silo)> Entries, string? Trouble);

/// <summary>Asks a cluster's silos how they are, and what is in their ledgers. It never waits long for one.</summary>
internal sealed class ClusterPoller(RunningCluster cluster)
{
    private const int MostDead = 4;
    private static readonly TimeSpan Period = TimeSpan.FromMilliseconds(400);
    private static readonly TimeSpan ArchivePeriod = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(2);

    private readonly SharedRefresh rounds = new(Period);
    private readonly SharedRefresh archiveReads = new(ArchivePeriod);
    private LedgerEntry[] archived = [];
    private ClusterState latest = new([], [], null);

    /// <summary>The default if there is no answer in time.</summary>
    public static async Task<T?> Ask<T>(Func<Task<T>> question)
    {
        var answer = Task.Run(question);
        await Retry.Quietly([answer], Patience);
        return answer.IsCompletedSuccessfully ? answer.Result : default;
    }

    public async Task<ClusterState> Take()
    {
        await rounds.Run(async () => latest = await Round());
        return latest;
    }

    /// <summary>Nothing if there is no answer, which may not last.</summary>
    public async Task<(LedgerEntry? Entry, EntryOutcome? Outcome)> Find(string key) =>
        !(await Take()).Entries.TryGetValue(key, out var found) ? default
        : found.Silo is { } silo ? await Ask(() => LedgerGrain.On(cluster.Grains, silo).Find(key))
        : found.Entry.Ending is null ? (found.Entry, null)
        : await Ask(async () => ((LedgerEntry?)found.Entry, await cluster.Archive!.OutcomeOf(key)));

    // A silo that was started again is listed once, and of those that are gone only the latest few.
    private static IEnumerable<SiloMember> Worth(SiloMember[] members)
    {
        var living = Array.FindAll(members, member => member.Status != SiloStatus.Dead);
        var dead = members
            .Except(living)
            .OrderByDescending(member => member.Generation)
            .DistinctBy(member => member.Silo.Name)
            .Where(member => !Array.Exists(living, other => other.Silo.Name == member.Silo.Name));
        return living
            .OrderBy(member => member.Silo.Name.Length)
            .ThenBy(member => member.Silo.Name, StringComparer.Ordinal)
            .Concat(dead.Take(MostDead));
    }

    private async Task<ClusterState> Round()
    {
        var reading = archiveReads.Run(async () =>
            archived = (cluster.Archive is { } archive ? await Ask(archive.Entries) : null) ?? archived
        );
        var roster = await Ask(() => LedgerGrain.On(cluster.Grains, HomePlacement.Anywhere).Roster());
        var answers = await Task.WhenAll(
            Worth(roster ?? [])
                .Select(async member =>
                    (
                        Member: member,
                        Answer: member.Status == SiloStatus.Active
                            ? await Ask(() => LedgerGrain.On(cluster.Grains, member.Silo.Id).Read())
                            : default
                    )
                )
        );
        await reading;

        // The archive may have a monitor's word on a run whose client is about to give its own, so a run that goes on is left to its ledger.
        var entries = answers
            .SelectMany(each => (each.Answer.Entries ?? []).Select(entry => (Entry: entry, Silo: (int?)each.Member.Silo.Id)))
            .Concat(archived.Select(entry => (Entry: entry, Silo: (int?)null)))
            .OrderByDescending(each =>
                (each is { Silo: not null, Entry.IsAbandoned: false }, each.Entry.Ending is not null, each.Entry.Seconds)
            )
            .DistinctBy(each => each.Entry.Key);
        return new(
            Array.ConvertAll(answers, each => new SiloRow(
                each.Member.Silo.Name,
                each.Member.Address,
                each is { Member.Status: SiloStatus.Active, Answer.Load: null } ? "silent" : each.Member.Status.Name(),
                each.Answer.Load
            )),
            entries.ToDictionary(each => each.Entry.Key),
            cluster.Trouble ?? (roster is null ? "no silo answers" : null)
        );
    }
}
