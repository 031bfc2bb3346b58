namespace Doorway.Model;

/// <summary>Writes the first line of a trace, and sets the protocol up again from it.</summary>
internal static class TraceHeaders
{
    /// <summary>The settings for which the format has keys of their own. Every other row of the table goes under <c>settings</c>.</summary>
    private static readonly string[] WithOwnKeys =
        "processes parameters registers property fault fairness memory buffer fences config critical noncritical doorway split domain".Split(
            ' '
        );

    public static TraceHeader Of(Declaration declaration, string engine, Start start) =>
        new()
        {
            Format = TraceHeader.CurrentFormat,
            Engine = engine,
            Protocol = declaration.Definition.Name,
            Edition = declaration.Scenario.Edition == Edition.First ? null : TraceHeader.CurrentEdition,
            Origin = declaration.Definition.Origin?.InTraces,
            Processes = declaration.Processes,
            Parameters = declaration
                .Parameters.Where(parameter => declaration.ValueOf(parameter) is not null)
                .ToDictionary(parameter => parameter.Name, parameter => declaration.ValueOf(parameter)!.Value),
            Registers = declaration.AlgorithmFamilies.ToDictionary(family => family.Name, family => family.Kind),
            Properties = declaration.Properties.ToArray(),
            Fault = declaration.Fault,
            Fairness = declaration.Scenario.Fairness == Fairness.Weak ? null : declaration.Scenario.Fairness,
            Memory = declaration.Scenario.Memory == MemoryModel.Sc ? null : declaration.Scenario.Memory,
            Buffer = declaration.Scenario.Memory == MemoryModel.Sc ? null : declaration.Medium.Capacity?.Size,
            Fences = declaration is { Medium.DelaysWrites: true, Fences.Length: > 0 } ? declaration.Fences.ToList() : null,
            Sites = declaration is { Medium.DelaysWrites: true, Fences.Length: > 0 } ? declaration.FenceSites.ToList() : null,
            Reading = declaration.Scenario.Reading is { } reading ? TraceReading.Of(reading) : null,
            Settings = SettingsOf(declaration.Scenario, ScenarioSettings.Rows),
            Bounded = declaration.IsExhaustive,
            Initial = declaration
                .Registers.Where(register => Start.IsFree(declaration, register))
                .ToDictionary(register => register.Name(), register => start.Registers[register.Id]),
            Detours = start.Detours,
        };

    /// <summary>What a header has under <c>settings</c>.</summary>
    public static Dictionary<string, string[]>? SettingsOf(Scenario scenario, IEnumerable<Setting<Scenario>> rows) =>
        rows.Where(row => !WithOwnKeys.Contains(row.Name)).ChangedIn(scenario) is { Count: > 0 } changed ? changed : null;

    /// <summary>The declaration that the trace was recorded on, and how it began.</summary>
    public static (Declaration Declaration, Start Start) Restore(this Trace trace, IProtocolDefinition protocol)
    {
        var header = trace.Header;
        if (protocol.Name != header.Protocol)
            throw new BadInputException($"this is a trace of {header.Protocol}, not of {protocol.Name}");
        var scenario = new Scenario
        {
            Processes = header.Processes,
            Parameters = header.Parameters,
            Properties = header.Properties,
            Fault = header.Fault,
            Fairness = header.Fairness ?? Fairness.Weak,
            Memory = header.Memory ?? MemoryModel.Sc,
            Buffer = header.Buffer,
            Reading = header.Reading?.Restore(),
            Edition = header.Edition switch
            {
                null => Edition.First,
                TraceHeader.CurrentEdition => Edition.Current,
                _ => throw new BadInputException(
                    $"line 1 of the trace has edition {header.Edition}, which this version of Doorway does not know"
                ),
            },
        };
        foreach (var (name, items) in header.Settings ?? new Dictionary<string, string[]>())
            scenario = WithSetting(scenario, name, items);

        // A register that has since been renamed shows up as the first step that differs.
        var plain = new Declaration(protocol, scenario, header.Bounded);
        var families = plain.AlgorithmFamilies.Select(family => family.Name).ToHashSet();
        var kinds = header.Registers.Where(pair => families.Contains(pair.Key)).ToDictionary();
        var declaration = new Declaration(protocol, scenario with { Families = kinds, Fences = FencesOf(header, plain) }, header.Bounded);
        var registers = declaration.Defaults;
        foreach (
            var register in declaration.Registers.Where(register => Start.IsFree(declaration, register) || register.Family.StartsByDefault)
        )
        {
            registers[register.Id] = header.Initial.GetValueOrDefault(register.Name(), registers[register.Id]);
            if (!register.Rules.Admits(registers[register.Id]))
                throw new BadInputException($"line 1 of the trace starts {register.Name()} outside its domain {register.Family.Domain}");
        }

        if (declaration.Formal?.AllStarts(declaration).Any(start => start.Registers.SequenceEqual(registers)) == false)
            throw new BadInputException($"line 1 of the trace has a start that is no initial state of {protocol.Name}");
        var hasAllDetours = header.Detours?.Length == declaration.Processes && !header.Detours.Contains(null);
        if (declaration.Fault == Fault.Transient ? !hasAllDetours : header.Detours is not null)
            throw new BadInputException(
                "line 1 of the trace is damaged: a transient fault, and nothing else, has a detour for each process"
            );
        return (declaration, new(registers, header.Detours));
    }

    // A setting that is not known may have changed the steps or the verdict, so it cannot be passed over.
    private static Scenario WithSetting(Scenario scenario, string name, string[]? items)
    {
        var row = ScenarioSettings.Rows.Find(name)
            ?? throw new BadInputException($"line 1 of the trace has the setting '{name}', which this version of Doorway does not know");
        return items is null || Array.Exists(items, item => item is null)
            ? throw new BadInputException($"line 1 of the trace is damaged: its setting {name} is null")
            : row.Set(scenario, items, $"{name} in line 1 of the trace");
    }

    // With as many sites as before, each is taken to be the one that had its place. If that is wrong, some step will differ.
    private static IReadOnlyList<string>? FencesOf(TraceHeader header, Declaration now) =>
        header is { Fences: { } fences, Sites: { } then } && then.Count == now.FenceSites.Length && !fences.Except(then).Any()
            ? [.. now.FenceSites.Where((_, place) => fences.Contains(then[place]))]
            : header.Fences;
}
