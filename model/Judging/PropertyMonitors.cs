namespace Doorway.Model;

/// <summary>Which monitor judges which property. Every engine gets its monitors here.</summary>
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
        List<PropertyMonitor> monitors =
        [
            .. properties
                .Select(property =>
                    property switch
                    {
                        _ when declaration.OwnProperty(property) is { IsTemporal: true } own => new TemporalMonitor(
                            declaration,
                            registers,
                            own
                        ),
                        _ when declaration.IsLiveness(property) => null,
                        Property.Exclusion => new ExclusionMonitor(declaration.Sharing) { NameOf = declaration.NameOf },
                        Property.Handoff when declaration.HiddenWord is { } word => new HandoffMonitor(
                            declaration.Sharing,
                            word.Id,
                            declaration.SharersWrite,
                            declaration.Medium.PartName
                        )
                        {
                            NameOf = declaration.NameOf,
                        },
                        Property.Fcfs => new OvertakingMonitor(property, declaration.Sharing, 0) { NameOf = declaration.NameOf },
                        Property.BoundedWaiting => new OvertakingMonitor(property, declaration.Sharing, declaration.AllowedOvertakes)
                        {
                            NameOf = declaration.NameOf,
                        },
                        Property.Linearizability => declaration.SequentialSpecification!.NewMonitor(declaration, forSearch),
                        Property.Fifo => new FifoMonitor(declaration.Channel!, declaration.Definition.Name),
                        Property.SlotExclusion => new SlotExclusionMonitor(
                            declaration.Channel!.Slots,
                            declaration.Registers,
                            declaration.Medium.DelaysWrites
                        ),
                        Property.WaitFreedom => new WaitFreedomMonitor(declaration.OperationsById, declaration.Processes),
                        Property.Assertions when declaration.Definition.HasAssertions => new AssertionMonitor(declaration.Processes),

                        // Without a monitor it would simply hold.
                        _ when Property.All.Contains(property) => throw new InvalidOperationException($"{property} has no monitor"),
                        _ => null,
                    }
                )
                .OfType<PropertyMonitor>(),
        ];
        var claims = declaration.StateClaims.FindAll(claim => !claim.IsTemporal && !claim.IsFormula && properties.Contains(claim.Name));
        if (claims.Count > 0)
            monitors.Add(new InvariantMonitor(declaration, registers, claims));

        // A sample needs this one in any case, as it ends at the constraint.
        if (declaration.Formal is not null && (!forSearch || properties.Any(name => declaration.OwnProperty(name) is not null)))
            monitors.Add(new FormalMonitor(declaration, registers, properties));
        return monitors;
    }
}
