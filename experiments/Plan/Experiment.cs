namespace Doorway.Experiments;

internal sealed record Experiment(string Name, string? Question, bool Isolate, int? Silos, IReadOnlyList<PlannedCell> Cells)
{
    public const int MostCells = 20_000;

    /// <summary>The charts that the file asks for, if it does.</summary>
    public IReadOnlyList<Plot>? Plots { get; init; }

    /// <summary>What is likely a mistake in the file, though earlier releases have taken it.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>The axes on which cells differ, in the order in which they vary.</summary>
    public List<string> Columns =>
        [
            .. Cells
                .SelectMany(cell => cell.Cell.Labels)
                .GroupBy(label => label.Key, label => label.Value)
                .Where(axis => axis.Distinct().Count() > 1 || axis.Count() < Cells.Count && FirstFormat.LeadingAxes.Contains(axis.Key))
                .Select(axis => axis.Key),
        ];

    /// <exception cref="BadInputException">None of the protocols has one of these services.</exception>
    public void RequireKnown(IEnumerable<string> services)
    {
        var real = Cells.Select(cell => cell.Protocol).Distinct().OfType<RealClass>();
        var known = real.SelectMany(code => new RealDeclaration(code, new()).Setup.Services)
            .Select(service => service.Name)
            .Distinct()
            .ToList();
        if (services.Except(known).FirstOrDefault() is { } stranger)
            throw BadInputException.Unknown("service", stranger, known);
    }

    /// <summary>The cluster that the user asked for, as the file amends it. It is refused unless it can run every cell.</summary>
    public ClusterChoice ClusterFor(ClusterChoice asked)
    {
        var choice = asked with { Isolate = asked.Isolate || Isolate, Silos = Silos ?? asked.Silos };
        if (choice.IsShared && Cells.Any(planned => planned.Cell is { Silos: not null } or { Isolate: not null }))
            throw new BadInputException(
                "a shared cluster has the silos that it has; take silos and isolate out of the matrix, or add --isolate"
            );
        var faults = Cells
            .Where(each => each is { Skipped: null, Protocol: not RealClass })
            .SelectMany(each => each.Cell.ToRunOptions()?.Injections ?? []);
        if (choice.IsShared && faults.FirstOrDefault(fault => fault.NeedsOwnProcesses) is { } lasting)
            throw new BadInputException(
                $"on a shared cluster, {lasting.KindName} would strike the other cells too, and nothing here brings a silo back; add --isolate"
            );
        foreach (var planned in Cells.Where(each => each is { Skipped: null, Cell.Engine: Engine.Run }))
        {
            if (planned.Cell.AsRealJob(planned.Protocol, services: []) is { } real)
                choice.For(real);
            else
                planned.Cell.ClusterWithin(choice).Validate(planned.Cell.Instantiate(planned.Protocol), planned.Cell.ToRunOptions()!);
        }

        return choice;
    }
}
