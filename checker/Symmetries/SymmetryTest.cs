namespace Doorway.Checker;

/// <summary>Tests renamings on folded tables, edge by edge. Nothing else decides that one is a symmetry.</summary>
internal sealed class SymmetryTest
{
    private readonly View view;
    private readonly FoldedTable[] tables;
    private readonly List<int>[] registerStates;

    public SymmetryTest(Folded folded, List<int>[] registerStates)
    {
        view = folded.View;
        tables = folded.Tables!;
        this.registerStates = registerStates;
        var total = 0;
        var sizes = tables.Select(table => table.Nodes.Count).Concat(registerStates.Select(states => states.DefaultIfEmpty().Max() + 1));
        Offsets = [0, .. sizes.Select(size => total += size)];
    }

    /// <inheritdoc cref="Orbits.Offsets"/>
    public int[] Offsets { get; }

    /// <summary>The symmetry that a renaming is, or null if it fails the test.</summary>
    public Symmetry? Of(Renaming renaming)
    {
        var atoms = Enumerable.Range(0, Offsets[^1]).ToArray();
        var shown = new int[tables.Length][];
        if (!view.Declaration.Registers.All(register => MapRegister(register, renaming, atoms)))
            return null;
        for (var p = 0; p < tables.Length; p++)
        {
            view.Tables.Budget.RequireTime();
            var image = renaming.Processes[p];
            shown[p] = [.. tables[p].Graph.Visible.Select(step => tables[image].Graph.NumberOf(renaming.Of(step)) ?? -1)];
            if (shown[p].Contains(-1) || MapNodes(tables[p], tables[image], shown[p]) is not { } nodes || !BeginAlike(p, renaming, nodes))
                return null;
            foreach (var (own, other) in nodes.Index())
                atoms[Offsets[p] + own] = Offsets[image] + other;
        }

        return new Symmetry(renaming.Processes, atoms, shown) is var symmetry && symmetry.UndoesItself() ? symmetry : null;
    }

    private bool MapRegister(DeclaredRegister register, Renaming renaming, int[] atoms)
    {
        var own = register.Id;
        var image = view.Declaration.Registers[renaming.Registers[own]];
        var values = renaming.Values[own];
        if (register.Rules != image.Rules || view.Keeps(own) != view.Keeps(image.Id) || renaming.Registers[image.Id] != own)
            return false;
        if (image.Initial != (register.Initial is { } initial ? values[initial] : null))
            return false;
        if (values.Index().Any(each => renaming.Values[image.Id][each.Item] != each.Index))
            return false;
        var from = Offsets[tables.Length + own];
        var to = Offsets[tables.Length + image.Id];
        if (!view.Keeps(own))
            atoms[from] = to;
        var possible = registerStates[image.Id].ToHashSet();
        foreach (var state in registerStates[own])
        {
            var mirrored = view.Tables.Registers[own].Mirrored(state, view.Tables.Registers[image.Id], renaming.Processes, values);
            if (!possible.Contains(mirrored))
                return false;
            atoms[from + state] = to + mirrored;
        }

        return true;
    }

    // Both tables are minimal, so each node can behave like at most one of the other's.
    private int[]? MapNodes(FoldedTable own, FoldedTable image, int[] shown)
    {
        var count = own.Nodes.Count;
        if (count != image.Nodes.Count)
            return null;
        SectionKind[] kinds = [.. image.Nodes.Concat(own.Nodes).Select(node => view.KindOf(node.Section))];
        var renamed = own.Edges.ConvertAll(edges =>
            Array.ConvertAll(edges, edge => new FoldedEdge(shown[edge.Shown], count + edge.Target))
        );
        var nodes = Refinement.Classes(kinds, [.. image.Edges, .. renamed])[count..];
        if (nodes.Max() >= count)
            return null;
        for (var node = 0; node < count; node++)
        {
            var edges = Array.ConvertAll(renamed[node], edge => edge with { Target = nodes[edge.Target - count] });
            Array.Sort(edges);
            if (kinds[count + node] != kinds[nodes[node]] || !edges.AsSpan().SequenceEqual(image.Edges[nodes[node]]))
                return null;
        }

        return nodes;
    }

    private bool BeginAlike(int process, Renaming renaming, int[] nodes)
    {
        var image = renaming.Processes[process];
        var known = tables[process].Graph.Known;
        var mirrored = tables[image].Graph.Known;
        Valuation ImageOf(Valuation values) =>
            mirrored.Of(register => renaming.Values[renaming.Registers[register]][known.Read(values, renaming.Registers[register])!.Value]);
        return Event.AreAlike(view.Tables.Processes[process].Prologue, view.Tables.Processes[image].Prologue)
            && known
                .Registers.Select(register => renaming.Registers[register.Id])
                .Order()
                .SequenceEqual(mirrored.Registers.Select(register => register.Id))
            && known
                .Beginnings()
                .All(values => nodes[tables[process].FirstNode(values)!.Value] == tables[image].FirstNode(ImageOf(values)));
    }
}
