using Doorway.Grains;
using Doorway.Silo;
using Microsoft.Extensions.Time.Testing;
using StackExchange.Redis;

namespace Doorway.Client.Tests;

/// <summary>A shared cluster's runs in Redis. <see cref="DeployTests"/> has them outlive real silos.</summary>
[Collection(Lanes.Others)]
public sealed class ArchiveTests
{
    [Quick]
    [Fact]
    public void What_format_1_has_stored_opens_whole_and_what_cannot_be_read_is_passed_over()
    {
        var stored = File.ReadAllBytes(Repository.Path("tests/Client/Data/archive-1/entry.json"));
        var entry = ArchiveFormat.ReadEntry(stored)!.Entry;
        Assert.Equal(
            ("bakery-no-flag", "violated", 3, Adversary.Guided),
            (entry.Protocol, entry.Ending, entry.Scenario.Processes, entry.Options!.Adversary)
        );
        var outcome = ArchiveFormat.ReadOutcome(File.ReadAllBytes(Repository.Path("tests/Client/Data/archive-1/outcome.json.gz")))!;
        Assert.Equal(
            (Verdict.Violated, "exclusion", 3),
            (outcome.Report!.Verdict, outcome.Report.Violation!.Property, outcome.Live!.Processes.Length)
        );
        using var scratch = new Scratch();
        PackedTrace.Unpack(outcome.Trace!, scratch["t.jsonl"]);
        Assert.Equal(Verdict.Violated, Checker.Replayer.Replay(BuiltIn.Named(entry.Protocol), Trace.Load(scratch["t.jsonl"])).Verdict);

        Assert.Null(ArchiveFormat.ReadEntry(stored[..100]));
        Assert.Null(ArchiveFormat.ReadEntry([.. "{\"Format\":2"u8, .. stored["{\"Format\":1".Length..]]));
        Assert.Null(ArchiveFormat.ReadOutcome(stored));
    }

    [Long]
    [Fact]
    public async Task It_keeps_the_latest_runs_and_cells_apart_and_neither_a_heartbeat_nor_a_monitor_undoes_an_outcome()
    {
        using var server = await RedisCluster.Start();
        await using var redis = await ConnectionMultiplexer.ConnectAsync(server.Address);
        var time = new FakeTimeProvider();
        var archive = new RedisArchive(redis.GetDatabase(), "lab", time);
        var blank = LedgerEntry.Of(new(BuiltIn.Named("peterson"), new()), "run");
        async Task End(LedgerEntry entry, string error, bool isProvisional = false)
        {
            time.Advance(TimeSpan.FromMilliseconds(1));
            await archive.Keep(entry.EndedWith(new(null, error)), new(null, error), isProvisional);
        }

        await archive.Keep(blank with { Key = "going" }, null);
        await End(blank, "the monitor's", isProvisional: true);
        await End(blank, "the tool's");
        await End(blank, "the monitor's", isProvisional: true);
        await archive.Keep(blank, null);
        Assert.Equal(("error", "the tool's"), ((await archive.EntryOf(blank.Key))!.Ending, (await archive.OutcomeOf(blank.Key))!.Error));

        foreach (var k in Enumerable.Range(0, RedisArchive.MostKept + 2))
            await End(blank with { Key = $"c{k}", Cell = "study" }, "over");
        string[] kept = [blank.Key, "going", .. Enumerable.Range(2, RedisArchive.MostKept).Select(k => $"c{k}")];
        Assert.Equal(kept.Order(), (await archive.Entries()).Select(entry => entry.Key).Order());
        Assert.Null(await archive.OutcomeOf("c1"));
        Assert.False((await archive.EntryOf("going"))!.IsAbandoned);
        time.Advance(TimeSpan.FromMinutes(1));
        Assert.True((await archive.EntryOf("going"))!.IsAbandoned);
        time.Advance(RedisArchive.Retention);
        Assert.Empty(await archive.Entries());
    }
}
