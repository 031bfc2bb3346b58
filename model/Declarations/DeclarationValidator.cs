namespace Doorway.Model;

/// <summary>Refuses a scenario that asks of a protocol what it does not have, with a message that names the remedy.</summary>
internal static class DeclarationValidator
{
    /// <summary>The number of processes, which must be settled before the protocol declares anything.</summary>
    public static int CountProcesses(IProtocolDefinition protocol, int? asked)
    {
        var about = protocol.About;
        var (least, most, _) = ProcessRange.Of(about);
        if (least < 1 || most > ProcessSet.Capacity || most < least)
            throw new BadInputException(
                $"{about.Name} declares {least} to {most} processes; a protocol can have from 1 to {ProcessSet.Capacity}"
            );
        var count = asked ?? about.Processes;
        if (count >= least && count <= most)
            return count;
        var range = least == most ? $"exactly {least}" : $"from {least} to {most}";
        var remedy = protocol.Origin is not null && count > most ? ", or raise MaxProcesses in its [Protocol] attribute" : "";
        throw new BadInputException(
            $"{about.Name} takes {range} processes, not {count}; the nearest is -n {Math.Clamp(count, least, most)}{remedy}"
        );
    }

    /// <exception cref="BadInputException">What was declared does not go with the scenario.</exception>
    public static void Validate(DeclarationBuilder declared, PropertySelection properties)
    {
        RequireKnownNames(declared);
        RequireNoHiddenClaim(declared, properties);
        RequireOffered(declared, properties);
        if (declared.Channel is not null && (declared.Definition.CallsTimeOut || declared.Scenario.Restart))
            throw new BadInputException(
                $"{declared.Definition.Name} is a channel, whose properties need every call to return; do without TimeOut and --restart"
            );
        if (declared.Scenario.Fault != Fault.None)
            RequireFaultApplies(declared, properties);
    }

    private static void RequireKnownNames(DeclarationBuilder declared)
    {
        var name = declared.Definition.Name;
        var parameters = declared.Parameters.ConvertAll(parameter => parameter.Name);
        if (declared.Scenario.Parameters.Keys.Except(parameters).FirstOrDefault() is { } key)
            throw BadInputException.Unknown($"parameter of {name}", key, parameters);
        var families = declared.Families.Where(family => !family.IsScaffolding).Select(family => family.Name).ToList();
        if (declared.Scenario.Families.Keys.Except(families).FirstOrDefault() is { } stranger)
            throw BadInputException.Unknown($"register of {name}", stranger, families);
    }

    // Otherwise a lock with an invariant named "exclusion" would hold, and nothing would have looked at its critical sections.
    private static void RequireNoHiddenClaim(DeclarationBuilder declared, PropertySelection properties)
    {
        if (properties.HiddenClaim is not { } hidden)
            return;
        var where = declared.Medium.Name is { } medium ? $"under {medium} " : "";
        throw new BadInputException(
            $"{where}{declared.Definition.Name} claims the built-in property {hidden} by default, which its own property of that name would hide; rename its own"
        );
    }

    private static void RequireOffered(DeclarationBuilder declared, PropertySelection properties)
    {
        var name = declared.Definition.Name;
        if (properties.Judged.FirstOrDefault(each => !properties.CanJudge(each)) is { } property)
        {
            var offer = properties.Askable.IsEmpty
                ? "it offers no property at all, so give it a specification or an invariant"
                : $"it offers {string.Join(", ", properties.Askable)}";
            throw (declared.Formal?.BarTo(property) ?? properties.WhyNot(property)) is { } reason
                ? new BadInputException($"{name} {reason}, so {property} cannot be judged; {offer}")
                : BadInputException.Unknown("property", property, properties.Askable);
        }

        if (properties.Judged.IsEmpty)
            throw new BadInputException($"{name} claims nothing: give it a specification or an invariant");
    }

    private static void RequireFaultApplies(DeclarationBuilder declared, PropertySelection properties)
    {
        if (!declared.IsLock)
            throw new BadInputException($"process faults apply to locks, and {declared.Definition.Name} is an object; leave out --fault");
        if (declared.Families.Find(family => family.IsSeries) is { } series)
            throw new BadInputException($"a fault cannot reset the unbounded series {series.Name}; leave out --fault");
        if (declared.Medium.BarTo(declared.Scenario.Fault) is { } bar)
            throw new BadInputException(bar);
        if (declared.Scenario.Fault != Fault.Transient)
            return;
        if (declared.Definition.HasBlocks || declared.Sharing.HasModes)
            throw new BadInputException(
                $"a transient fault cannot start a lock with {(declared.Sharing.HasModes ? "modes" : "atomic blocks")} at any point; choose another --fault"
            );
        if (declared.StateClaims.Find(claim => properties.Judged.Contains(claim.Name)) is { Name: var invariant })
            throw new BadInputException(
                $"a transient fault can start in any state, so {invariant} cannot be judged; name the properties to judge, as in --property exclusion"
            );
    }
}
