namespace Doorway.Languages.Tla;

/// <summary>
/// Sees to it that a model which is changed has the processes and registers that its text has. A coarser one would have fewer
/// executions, and could hold where the algorithm does not.
/// </summary>
internal static class Granularity
{
    public static void RequireProcesses(Plan plan, string purpose)
    {
        if (plan.Specification.Cut.Obstacle is var (place, reason))
            throw place.Error($"{purpose} needs each process by itself, but {reason}");
    }

    public static void RequireRegisters(Plan plan)
    {
        var (layout, actors) = (plan.Specification.Layout, plan.Specification.Actors);
        foreach (var actor in actors)
        {
            foreach (var cell in actor.Use.Written.Where(cell => plan.IsShared[cell]).Select(cell => plan.Cells[cell]))
                if (layout.TooWide.Contains(cell.Variable))
                    throw actor.Action.Place.Error(
                        $"{cell.Variable} has over {Layout.MostCellsOfVariable} elements, which is the limit for giving each a register of its own; make it smaller"
                    );
            foreach (var (cell, place) in layout.WrittenInPart(actor.Action))
                if (plan.IsShared[cell])
                    throw place.Error(
                        $"this assigns a part of {plan.Cells[cell].Name}, which cannot be cut into registers, as it is assigned whole, here or elsewhere, or its domain can change; "
                            + "give it a fixed domain, and assign it only part by part, as x[k] := e does"
                    );
        }
    }

    /// <summary>Of the variables that have parts, and are each read and written at once.</summary>
    public static IEnumerable<string> Notes(Plan plan)
    {
        var (specification, start) = (plan.Specification, plan.Specification.Layout.StartAt(0));
        var whole = specification
            .Actors.SelectMany(actor => actor.Use.Written)
            .Order()
            .Where(cell => plan.IsShared[cell] && start[cell] is Function)
            .DistinctBy(cell => plan.Cells[cell].Variable);
        return whole.Select(cell => $"{plan.Cells[cell].Name} is one register with all its parts, as it is only assigned whole");
    }
}
