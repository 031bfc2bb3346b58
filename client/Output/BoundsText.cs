namespace Doorway.Client;

/// <summary>What <c>check --bounds</c> adds to a report.</summary>
internal static class BoundsText
{
    public static void Print(Terminal terminal, Bounds bounds)
    {
        terminal.Table([
            .. bounds.Operations.Select(operation => (operation.Name, (string?)Describe(operation))),
            .. bounds.Surveys.Select(survey =>
                (survey.Key, (string?)$"{Names.Count(survey.Value.Count, "value")}: {string.Join(", ", survey.Value)}")
            ),
        ]);
        terminal.Out.WriteLine();
        var cells = bounds.Expectations.Where(cell => cell is { Process: 0, Labels.Count: 2 }).ToList();
        if (cells.Count == 0)
            return;
        var labels = cells.SelectMany(cell => cell.Labels.Take(1)).Union(cells.Select(cell => cell.Labels[1])).ToList();
        var width = labels.Max(label => label.Length) + 1;
        terminal.Wrap(
            "  ",
            "Expected accesses of process 0 (rows) until its next return, by the label of process 1 (columns); * cannot be reached."
        );
        foreach (var columns in labels.Chunk(Math.Max(1, (terminal.Width - 2) / width - 1)))
        {
            terminal.Out.WriteLine($"  {"".PadRight(width)}{string.Concat(columns.Select(label => label.PadLeft(width)))}");
            foreach (var row in labels)
            {
                var values = columns.Select(column =>
                    cells.Find(cell => cell.Labels[0] == row && cell.Labels[1] == column) is { } cell
                        ? cell.Accesses?.ToString("0.##") ?? "inf"
                        : "*"
                );
                terminal.Out.WriteLine($"  {row.PadRight(width)}{string.Concat(values.Select(value => value.PadLeft(width)))}");
            }

            terminal.Out.WriteLine();
        }
    }

    private static string Describe(OperationBound operation) =>
        (operation.Most is { } most ? $"at most {Names.Count(most, "access", "accesses")}" : "no bound on its accesses")
        + (operation.Expected is { } expected ? $"; at most {expected:0.###} expected" : "");
}
