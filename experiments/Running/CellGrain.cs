using System.Diagnostics;
using System.Text.Json;
using Orleans.Placement;

namespace Doorway.Experiments;

/// <summary>Checks or simulates one cell of an experiment on a silo.</summary>
internal interface ICellGrain : IGrainWithStringKey
{
    /// <summary><paramref name="cell"/> is an <see cref="ExperimentCell"/> as JSON.</summary>
    Task Start(string cell);

    /// <summary>Null while the work goes on.</summary>
    Task<CellOutcome?> Poll();

    Task Free();
}

/// <summary>A report with its trace, or a message about bad input.</summary>
[GenerateSerializer, Immutable]
internal sealed record CellOutcome(Report? Report, byte[]? Trace, string? BadInput);

[HomePlacement, Immovable, GrainType("doorway.cell")]
internal sealed class CellGrain(ProtocolCatalog catalog) : Grain, ICellGrain, IDisposable
{
    /// <summary>A cell that nobody has asked after for this long has lost its tool, and gives the cores back.</summary>
    private static readonly TimeSpan Lease = TimeSpan.FromSeconds(10);

    private readonly CancellationTokenSource abandoned = new();
    private readonly Stopwatch sincePoll = Stopwatch.StartNew();
    private Task<CellOutcome>? work;

    public Task Start(string cell)
    {
        this.RegisterGrainTimer(() => sincePoll.Elapsed > Lease ? Free() : Task.CompletedTask, Lease, Lease / 10);
        work ??= Task.Factory.StartNew(
            () => Compute(JsonSerializer.Deserialize<ExperimentCell>(cell)!),
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );
        return Task.CompletedTask;
    }

    public async Task<CellOutcome?> Poll()
    {
        sincePoll.Restart();
        return work is null || abandoned.IsCancellationRequested ? throw RunLostException.Retire(this, "the cell")
            : work.IsCompleted ? await work
            : null;
    }

    public Task Free()
    {
        DeactivateOnIdle();
        return abandoned.CancelAsync();
    }

    public void Dispose() => abandoned.Cancel();

    private CellOutcome Compute(ExperimentCell cell)
    {
        try
        {
            var report = cell.Compute(catalog.Find(cell.Protocol, cell.Code), abandoned.Token);
            using var trace = new MemoryStream();
            report.Trace?.Save(trace);
            return new(report, trace.Length > 0 ? trace.ToArray() : null, null);
        }
        catch (BadInputException thrown)
        {
            return new(null, null, thrown.Message);
        }
    }
}
