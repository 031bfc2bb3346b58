namespace Doorway.Model;

/// <summary>Which medium a protocol has under a scenario. Every engine gets its medium here.</summary>
internal static class Media
{
    /// <summary>The medium that the scenario asks for, which a protocol must know to declare its registers.</summary>
    /// <exception cref="BadInputException">The medium's settings are wrong, or do not go with the others.</exception>
    public static Medium Of(Scenario scenario) =>
        WeakMemory.Of(scenario.Memory, scenario.Buffer, scenario.Families.Values.Append(scenario.Registers ?? RegisterKind.Atomic))
        ?? Medium.Plain;

    /// <summary>The medium of a protocol that has been declared.</summary>
    /// <exception cref="BadInputException">It would need two, or the scenario's settings are wrong.</exception>
    public static Medium Of(DeclarationBuilder declared)
    {
        var (scenario, name) = (declared.Scenario, declared.Definition.Name);
        if (SurroundingsOf(declared) is not { } surroundings)
            return declared.Medium;
        if (declared.Medium.HasParts)
            throw new BadInputException($"{declared.Medium.Description} does not go with {surroundings.Description}; leave out --memory");
        if (declared.Formal is not null)
            throw new BadInputException($"{name} is a specification, which has only its own steps; write its crashes as actions");
        if (scenario.Restart && declared.Families.Find(family => family.IsSeries) is { } series)
            throw new BadInputException($"a process that begins again would not know its round of {series.Name}; leave out --restart");
        return surroundings;
    }

    /// <summary>Says which settings have been given that the protocol has no use for.</summary>
    public static IEnumerable<string> UnusedSettings(Declaration declaration)
    {
        var (scenario, name) = (declaration.Scenario, declaration.Definition.Name);
        if (declaration.Surroundings is not { HasNetwork: true } && scenario is not { Network: NetworkKind.Fifo, Losses: 0, Duplicates: 0 })
            yield return $"{name} declares no network, so --network, --losses and --duplicates change nothing";
        if (declaration.Surroundings is not { KeepsTime: true } && scenario.MaxPause is not null)
            yield return $"{name} has no timer, so --max-pause changes nothing";
    }

    private static Surroundings? SurroundingsOf(DeclarationBuilder declared)
    {
        var scenario = declared.Scenario;
        if (!Enum.IsDefined(scenario.Network))
            throw BadInputException.Unknown("network", $"{scenario.Network}", Enum.GetValues<NetworkKind>().Select(each => each.Name()));
        int InRange(int count, string what) => (int)Numbers.Require(count, what, 0, Surroundings.Most);
        int[] countdowns = [.. declared.Families.Where(family => family.CountsDown).Select(family => family.First)];
        var keepsTime = declared.Definition.HasTimedWaits || declared.Alarms.Count + countdowns.Length > 0;
        var maxPause = scenario.MaxPause is { } ticks ? InRange(ticks, nameof(scenario.MaxPause)) : (int?)null;
        var surroundings = new Surroundings
        {
            Networks = [.. declared.Networks],
            Alarms = [.. declared.Alarms],
            Countdowns = countdowns,
            KeepsTime = keepsTime,
            Kind = scenario.Network,
            Losses = InRange(scenario.Losses, nameof(scenario.Losses)),
            Duplicates = InRange(scenario.Duplicates, nameof(scenario.Duplicates)),
            Crashes = InRange(scenario.Crashes ?? (scenario.Restart ? 1 : 0), nameof(scenario.Crashes)),
            Restarts = scenario.Restart,
            MaxPause = keepsTime ? maxPause : null,
        };
        return surroundings.IsReactive || surroundings.Crashes > 0 ? surroundings : null;
    }
}
