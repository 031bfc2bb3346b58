namespace Doorway.Grains.Tests;

[Quick]
public sealed class LedgerTests
{
    private readonly Ledger ledger = new();
    private readonly Declaration instance = new(BuiltIn.Named("peterson"), new());

    [Fact]
    public void It_keeps_all_that_goes_on_and_the_latest_runs_and_cells_apart()
    {
        var (running, runs) = (Post(null, ended: false), Enumerable.Range(0, 60).Select(_ => Post(null)).ToList());
        var cells = Enumerable.Range(0, 200).Select(k => Post($"cell {k}")).ToList();
        Assert.Equal(runs[^50..].Concat(cells[^50..]).Append(running).Order(), ledger.Entries().Select(entry => entry.Key).Order());
    }

    [Fact]
    public void A_late_heartbeat_does_not_reopen_an_entry()
    {
        var key = Post(null);
        ledger.Post(LedgerEntry.Of(instance, "run") with { Key = key }, null);
        Assert.Equal("over", ledger.Find(key).Outcome?.Error);
    }

    private string Post(string? cell, bool ended = true)
    {
        var entry = LedgerEntry.Of(instance, "run") with { Cell = cell };
        ledger.Post(ended ? entry.EndedWith(new(null, "over")) : entry, ended ? new(null, "over") : null);
        return entry.Key;
    }
}
