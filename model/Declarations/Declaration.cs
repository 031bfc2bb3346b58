namespace Doorway.Model;

/// <summary>A protocol under a scenario: everything that it declares, checked against what the user asked for.</summary>
internal sealed partial class Declaration
{
    private static readonly ParameterInfo Overtakes = new(
        "overtakes",
        ParameterRole.Plain,
        1,
        0,
        1000,
        "how often bounded-waiting lets one process pass another"
    );

    private readonly DeclaredRegister[][] owned;
    private readonly Func<int, Automaton> spawn;

    /// <summary>Creates the declaration. An exhaustive one applies the bounds that keep a search finite.</summary>
    public Declaration(IProtocolDefinition protocol, Scenario scenario, bool exhaustive = false, int declaredBy = 0)
    {
        DeclaredBy = declaredBy;
        Definition = protocol = protocol.Under(scenario);
        Scenario = scenario;
        IsExhaustive = exhaustive;
        Fault = scenario.Fault;
        IsLock = protocol.IsLock;
        Processes = CountProcesses(protocol, scenario.Processes);
        Sharing = Sharing.Exclusive(Processes);
        Medium = Media.Of(scenario);
        spawn = protocol.Declare(this);
        HiddenWord = DeclareHiddenWord();
        fenced = FindFences();
        if (IsLock)
            AllowedOvertakes = Parameter(Overtakes)!.Value;
        owned = [.. Enumerable.Range(0, Processes).Select(p => Registers.Where(register => register.Owner == p).ToArray())];
        Claims = [.. (protocol.About.Claims ?? DefaultClaims()).Select(Spelling).SelectMany(WithHandoff).Union(Declared())];
        Properties = [.. (scenario.Properties.Count > 0 ? scenario.Properties : Claims).Select(Spelling).Distinct()];
        Validate();
    }

    public IProtocolDefinition Definition { get; }

    public Scenario Scenario { get; }

    public Medium Medium { get; }

    public bool IsExhaustive { get; }

    public bool IsLock { get; }

    public bool MarksDoorway { get; set; }

    public Sharing Sharing { get; set; }

    /// <summary>Whether a critical section in shared mode writes the <see cref="HiddenWord"/>.</summary>
    public bool SharersWrite => !Sharing.HasReaders || Scenario.Edition == Edition.First;

    /// <summary>The process whose view this is. Another than 0 is asked only to see that it declares the same.</summary>
    public int DeclaredBy { get; }

    public Fault Fault { get; }

    public int Processes { get; }

    public int AllowedOvertakes { get; }

    /// <summary>Whether the protocol has entries or calls, by which progress is measured. If not, any effect is progress.</summary>
    public bool HasOperations => IsLock || OperationsById.Count > 0;

    /// <summary>The lack of progress, in words.</summary>
    public string Stall => HasOperations ? "no operation completed" : "no process did anything but wait";

    public List<ParameterInfo> Parameters { get; } = [];

    public List<RegisterFamily> Families { get; } = [];

    /// <summary>The families that users see, and whose kind they can choose.</summary>
    public IEnumerable<RegisterFamily> AlgorithmFamilies => Families.Where(family => !family.IsScaffolding);

    public List<DeclaredRegister> Registers { get; } = [];

    public List<OperationInfo> OperationsById { get; } = [];

    public List<string> Labels { get; } = [];

    public List<GhostInfo> Ghosts { get; } = [];

    public List<StateClaim> StateClaims { get; } = [];

    public List<(string Name, Func<Valuation, object?> Value)> Surveys { get; } = [];

    public ISpecification? SequentialSpecification { get; set; }

    /// <summary>Null unless the protocol is a specification in TLA+.</summary>
    public FormalModel? Formal { get; set; }

    public ChannelInfo? Channel { get; set; }

    /// <summary>Each register's initial value, or 0 where it may start with any.</summary>
    public long[] Defaults => [.. Registers.Select(register => register.Initial ?? 0)];

    /// <summary>The same declaration, judged on one property.</summary>
    public Declaration Only(string property) => new(Definition, Scenario with { Properties = [property] }, IsExhaustive);

    /// <summary>A process at its very beginning.</summary>
    public Automaton Spawn(int process) => spawn(process);

    /// <summary>What a reader knows a process by: its number, unless the protocol has a name for it.</summary>
    public string NameOf(int process) => Formal?.ProcessNames[process] ?? $"{process}";

    public DeclaredRegister[] OwnedBy(int process) => owned[process];

    /// <summary>Whether fairness lets a process stay in this section for ever without a step.</summary>
    public bool MayRest(Section section) => section == Section.Halted || section == Section.Noncritical && IsLock;

    public int? Parameter(ParameterInfo parameter)
    {
        if (!Parameters.Exists(known => known.Name == parameter.Name))
            Parameters.Add(parameter);
        return ValueOf(parameter);
    }

    public int? ValueOf(ParameterInfo parameter)
    {
        var given = Scenario.Parameters.TryGetValue(parameter.Name, out var value);
        if (given && (value < parameter.Least || value > parameter.Most))
            throw Numbers.OutOfRange(parameter.Name, value, parameter.Least, parameter.Most, nearestAs: $"{parameter.Name}=");
        if (parameter.Role == ParameterRole.SearchBound && !IsExhaustive)
            return null;
        return given ? value
            : parameter.Role == ParameterRole.Plain || IsExhaustive ? parameter.Default
            : null;
    }

    private static int CountProcesses(IProtocolDefinition protocol, int? asked)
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

    private void Validate()
    {
        var name = Definition.Name;
        var parameters = Parameters.ConvertAll(parameter => parameter.Name);
        if (Scenario.Parameters.Keys.Except(parameters).FirstOrDefault() is { } key)
            throw BadInputException.Unknown($"parameter of {name}", key, parameters);
        var families = AlgorithmFamilies.Select(family => family.Name).ToList();
        if (Scenario.Families.Keys.Except(families).FirstOrDefault() is { } stranger)
            throw BadInputException.Unknown($"register of {name}", stranger, families);
        if (Properties.Except(Askable).FirstOrDefault(each => !IsNonblocking(each) || IsLock || !HasOperations) is { } property)
        {
            var offer = Askable.Any()
                ? $"it offers {string.Join(", ", Askable)}"
                : "it offers no property at all, so give it a specification or an invariant";
            throw (Formal?.BarTo(property) ?? WhyNot(property)) is { } reason
                ? new BadInputException($"{name} {reason}, so {property} cannot be judged; {offer}")
                : BadInputException.Unknown("property", property, Askable);
        }

        if (Properties.Length == 0)
            throw new BadInputException($"{name} claims nothing: give it a specification or an invariant");
        if (Fault == Fault.None)
            return;
        if (!IsLock)
            throw new BadInputException($"process faults apply to locks, and {name} is an object; leave out --fault");
        if (Families.Find(family => family.IsSeries) is { } series)
            throw new BadInputException($"a fault cannot reset the unbounded series {series.Name}; leave out --fault");
        if (Medium.BarTo(Fault) is { } bar)
            throw new BadInputException(bar);
        if (Fault == Fault.Transient && (Definition.HasBlocks || Sharing.HasModes))
            throw new BadInputException(
                $"a transient fault cannot start a lock with {(Sharing.HasModes ? "modes" : "atomic blocks")} at any point; choose another --fault"
            );
        if (Fault == Fault.Transient && JudgedStateClaims.FirstOrDefault() is { Name: var invariant })
            throw new BadInputException(
                $"a transient fault can start in any state, so {invariant} cannot be judged; name the properties to judge, as in --property exclusion"
            );
    }
}
