namespace Doorway.Model;

/// <summary>
/// What a language fills in when it declares a protocol under a scenario. Engines never see it: they get a <see cref="Declaration"/>,
/// which copies the result once that has been validated.
/// </summary>
internal sealed class DeclarationBuilder
{
    /// <summary>The <paramref name="protocol"/> must already be <see cref="IProtocolDefinition.Under"/> the scenario.</summary>
    /// <exception cref="BadInputException">The number of processes or the medium is not one that it can have.</exception>
    public DeclarationBuilder(IProtocolDefinition protocol, Scenario scenario, bool exhaustive, int declaredBy = 0)
    {
        Definition = protocol;
        Scenario = scenario;
        IsExhaustive = exhaustive;
        DeclaredBy = declaredBy;
        Processes = DeclarationValidator.CountProcesses(protocol, scenario.Processes);
        Sharing = Sharing.Exclusive(Processes);
        Medium = Media.Of(scenario);
    }

    public IProtocolDefinition Definition { get; }

    public Scenario Scenario { get; }

    /// <summary>While the protocol declares, this is only what the scenario asks for.</summary>
    public Medium Medium { get; set; }

    public bool IsExhaustive { get; }

    public bool IsLock => Definition.IsLock;

    /// <summary>The process whose view this is. A process other than 0 is asked only to see that it declares the same.</summary>
    public int DeclaredBy { get; }

    public int Processes { get; }

    public bool MarksDoorway { get; set; }

    public Sharing Sharing { get; set; }

    public List<ParameterInfo> Parameters { get; } = [];

    public List<RegisterFamily> Families { get; } = [];

    public List<DeclaredRegister> Registers { get; } = [];

    public List<OperationInfo> OperationsById { get; } = [];

    public List<string> Labels { get; } = [];

    public List<GhostInfo> Ghosts { get; } = [];

    public List<StateClaim> StateClaims { get; } = [];

    public List<Survey> Surveys { get; } = [];

    public List<NetworkInfo> Networks { get; } = [];

    public List<AlarmInfo> Alarms { get; } = [];

    /// <summary>The variables that outlive a crash, each with its name and what it holds at first.</summary>
    public List<(string Name, Message Initial)> Durables { get; } = [];

    /// <summary>The processes of a lock that never ask to enter.</summary>
    public ProcessSet Servers { get; set; }

    public ISpecification? SequentialSpecification { get; set; }

    public FormalModel? Formal { get; set; }

    public ChannelInfo? Channel { get; set; }

    /// <summary>What has been declared so far, as far as it decides which built-in properties apply.</summary>
    public ProtocolTraits Traits =>
        new()
        {
            IsLock = IsLock,
            HasOperations = IsLock || OperationsById.Count > 0,
            HasStepBounds = OperationsById.Exists(operation => operation.MostSteps is not null),
            HasSpecification = SequentialSpecification is not null,
            HasAssertions = Definition.HasAssertions,
            IsChannel = Channel is not null,
            DelaysWrites = Medium.DelaysWrites,
        };

    /// <summary>Declares a parameter, unless one of its name is known, and returns its value.</summary>
    public int? Parameter(ParameterInfo parameter)
    {
        if (!Parameters.Exists(known => known.Name == parameter.Name))
            Parameters.Add(parameter);
        return ValueOf(parameter);
    }

    public int? ValueOf(ParameterInfo parameter) => parameter.ValueUnder(Scenario, IsExhaustive);

    /// <summary>Adds the <see cref="Declaration.HiddenWord"/> after the protocol's own registers, if it needs one.</summary>
    public DeclaredRegister? AddHiddenWord()
    {
        const string Name = Declaration.CriticalSection;
        if (!Medium.DelaysWrites || !IsLock)
            return null;
        if (Families.Exists(family => family.Name == Name))
            throw new BadInputException($"under {Medium.Name} no register can be named {Name}; rename that of {Definition.Name}");
        Families.Add(new(Name, Domain.None, RegisterKind.Atomic, Registers.Count, 1) { IsScaffolding = true });
        Registers.Add(new(Registers.Count, Families[^1], null, null) { Initial = 0 });
        return Registers[^1];
    }
}
