namespace Doorway.Protocols;

/// <summary>As <see cref="Abd"/>, but a read returns the highest answer at once, and stores nothing.</summary>
[Protocol(
    "abd-no-write-back",
    Family = Families.Registers,
    Processes = 3,
    MaxProcesses = 64,
    Source = Papers.Abd + Papers.FromMemory,
    Summary = "ABD with reads of one phase. With three processes, only a FIFO network that loses nothing keeps it atomic.",
    Claims = [Property.Linearizability]
)]
internal sealed class AbdNoWriteBack(Setup setup) : Abd(setup)
{
    protected override bool WritesBack => false;
}
