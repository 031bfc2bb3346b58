namespace Doorway.Model;

/// <summary>Every engine gets its monitors here, for built-in properties and for those of the protocol's own.</summary>
internal static class PropertyMonitors
{
    /// <summary>The monitors for those of <paramref name="properties"/> that have one. Only a search saves them.</summary>
    public static List<PropertyMonitor> For(
        Declaration declaration,
        IReadOnlyCollection<string> properties,
        IReadOnlyList<long> registers,
        bool forSearch = true
    )
    {
        PropertyMonitor? MonitorOf(PropertyDescriptor property) =>
            property.Kind == PropertyKind.Temporal
                ? new TemporalMonitor(declaration, registers, property.Own!)
                : property.NewMonitor?.Invoke(declaration, forSearch);
        List<PropertyMonitor> monitors = [.. properties.Select(declaration.Describe).Select(MonitorOf).OfType<PropertyMonitor>()];

        // The protocol's own tests of states share one monitor, and so do its formulas.
        var claims = declaration
            .StateClaims.Where(claim => !claim.IsTemporal && !claim.IsFormula && properties.Contains(claim.Name))
            .ToList();
        if (claims.Count > 0)
            monitors.Add(new InvariantMonitor(declaration, registers, claims));

        // A sample needs this one in any case, as it ends at the constraint.
        if (declaration.Formal is not null && (!forSearch || properties.Any(name => declaration.OwnProperty(name) is not null)))
            monitors.Add(new FormalMonitor(declaration, registers, properties));
        return monitors;
    }
}
