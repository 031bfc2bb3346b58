namespace Doorway.Grains;

/// <summary>Where a cluster's runs and cells outlive the silos that had them in their ledgers.</summary>
internal interface ILedgerArchive
{
    /// <summary>An outcome closes the entry. One that <paramref name="isProvisional"/> takes the place of no other.</summary>
    Task Keep(LedgerEntry entry, EntryOutcome? outcome, bool isProvisional = false);

    /// <summary>An entry that has not ended, and has not been heard of for some time, is abandoned.</summary>
    Task<LedgerEntry[]> Entries();

    Task<LedgerEntry?> EntryOf(string key);

    Task<EntryOutcome?> OutcomeOf(string key);
}
