using System.Collections.Immutable;

namespace Doorway.Model;

/// <summary>
/// A protocol under a scenario: everything that it declares, checked against what the user asked for. It never changes, so threads can
/// share it. A language fills in a <see cref="DeclarationBuilder"/>, and gets the declaration only when it is to start a process.
/// </summary>
internal sealed class Declaration
{
    /// <summary>The name of the hidden word, and of the site of the write to it.</summary>
    public const string CriticalSection = "critical-section";

    private static readonly ParameterInfo Overtakes = new(
        "overtakes",
        ParameterRole.Plain,
        1,
        0,
        1000,
        "how often bounded-waiting lets one process pass another"
    );

    private readonly DeclaredRegister[][] owned;
    private readonly ProcessFactory spawn;
    private readonly PropertySelection selection;

    /// <summary>Creates the declaration. An exhaustive one applies the bounds that keep a search finite.</summary>
    /// <exception cref="BadInputException">The protocol breaks a rule, or the scenario asks for what it does not have.</exception>
    public Declaration(IProtocolDefinition protocol, Scenario scenario, bool exhaustive = false)
    {
        var builder = new DeclarationBuilder(protocol.Under(scenario), scenario, exhaustive);
        spawn = builder.Definition.Declare(builder);
        builder.Medium = Media.Of(builder);
        HiddenWord = builder.AddHiddenWord();
        Fencing = new(builder.Definition, HiddenWord, scenario.Fences);
        if (builder.IsLock)
            AllowedOvertakes = builder.Parameter(Overtakes)!.Value;
        var traits = builder.Traits;
        selection = new(traits, builder.StateClaims, builder.Definition.About.Claims, scenario.Properties);
        DeclarationValidator.Validate(builder, selection);

        Definition = builder.Definition;
        Scenario = scenario;
        Medium = builder.Medium;
        IsExhaustive = exhaustive;
        Surroundings = Medium as Surroundings;
        Durables = [.. builder.Durables.Select(durable => durable.Initial)];
        Servers = builder.Formal?.Servers ?? builder.Servers;
        IsLock = traits.IsLock;
        HasOperations = traits.HasOperations;
        MarksDoorway = builder.MarksDoorway;
        Sharing = builder.Sharing;
        Fault = scenario.Fault;
        Processes = builder.Processes;
        Parameters = [.. builder.Parameters];
        Families = [.. builder.Families];
        Registers = [.. builder.Registers];
        OperationsById = [.. builder.OperationsById];
        Labels = [.. builder.Labels];
        Ghosts = [.. builder.Ghosts];
        StateClaims = [.. builder.StateClaims];
        Surveys = [.. builder.Surveys];
        SequentialSpecification = builder.SequentialSpecification;
        Formal = builder.Formal;
        Channel = builder.Channel;
        Judged = [.. selection.Judged.Select(selection.Describe)];
        owned = [.. Enumerable.Range(0, Processes).Select(p => builder.Registers.Where(register => register.Owner == p).ToArray())];
    }

    public IProtocolDefinition Definition { get; }

    public Scenario Scenario { get; }

    public Medium Medium { get; }

    /// <summary>The medium, if it is one of messages, time or crashes.</summary>
    public Surroundings? Surroundings { get; }

    /// <summary>What the variables that outlive a crash hold at first.</summary>
    public ImmutableArray<Message> Durables { get; }

    /// <summary>The processes of a lock that never ask to enter.</summary>
    public ProcessSet Servers { get; }

    /// <summary>Whether a process can go on to another call while the outcome of its last is unknown.</summary>
    public bool LeavesCallsOpen => Definition.CallsTimeOut || Surroundings is { Restarts: true };

    public bool IsExhaustive { get; }

    public bool IsLock { get; }

    public bool MarksDoorway { get; }

    public Sharing Sharing { get; }

    /// <summary>Whether a critical section in shared mode writes the <see cref="HiddenWord"/>.</summary>
    public bool SharersWrite => !Sharing.HasReaders || Scenario.Edition == Edition.First;

    public Fault Fault { get; }

    public int Processes { get; }

    public int AllowedOvertakes { get; }

    /// <summary>Whether the protocol has entries or calls, by which progress is measured. If not, any effect is progress.</summary>
    public bool HasOperations { get; }

    /// <summary>The lack of progress, in words.</summary>
    public string Stall => HasOperations ? "no operation completed" : "no process did anything but wait";

    public ImmutableArray<ParameterInfo> Parameters { get; }

    public ImmutableArray<RegisterFamily> Families { get; }

    /// <summary>The families that users see, and whose kind they can choose.</summary>
    public IEnumerable<RegisterFamily> AlgorithmFamilies => Families.Where(family => !family.IsScaffolding);

    public ImmutableArray<DeclaredRegister> Registers { get; }

    public ImmutableArray<OperationInfo> OperationsById { get; }

    public ImmutableArray<string> Labels { get; }

    public ImmutableArray<GhostInfo> Ghosts { get; }

    public ImmutableArray<StateClaim> StateClaims { get; }

    public ImmutableArray<Survey> Surveys { get; }

    public ISpecification? SequentialSpecification { get; }

    /// <summary>Null unless the protocol is a specification in TLA+.</summary>
    public FormalModel? Formal { get; }

    public ChannelInfo? Channel { get; }

    /// <summary>Each register's initial value, or 0 where it may start with any.</summary>
    public long[] Defaults => [.. Registers.Select(register => register.Initial ?? 0)];

    /// <summary>Where writes are delayed, what each critical section writes. It stands for the data that the lock guards.</summary>
    public DeclaredRegister? HiddenWord { get; }

    public FenceSites Fencing { get; }

    /// <inheritdoc cref="Model.FenceSites.All"/>
    public ImmutableArray<string> FenceSites => Fencing.All;

    /// <inheritdoc cref="Model.FenceSites.Fenced"/>
    public ImmutableArray<string> Fences => Fencing.Fenced;

    /// <inheritdoc cref="PropertySelection.Askable"/>
    public ImmutableArray<string> Askable => selection.Askable;

    /// <inheritdoc cref="PropertySelection.Claims"/>
    public ImmutableArray<string> Claims => selection.Claims;

    /// <inheritdoc cref="PropertySelection.Judged"/>
    public ImmutableArray<string> Properties => selection.Judged;

    /// <summary>The descriptors of <see cref="Properties"/>, in the same order.</summary>
    public ImmutableArray<PropertyDescriptor> Judged { get; }

    /// <summary>Those of <see cref="Properties"/> that are the protocol's own.</summary>
    public IEnumerable<StateClaim> JudgedStateClaims => StateClaims.Where(claim => Properties.Contains(claim.Name));

    /// <summary>What a reader of any report should know.</summary>
    public IEnumerable<string> Notes => (Formal?.Notes ?? []).Concat(selection.Notes).Concat(Media.UnusedSettings(this));

    /// <inheritdoc cref="PropertySelection.Describe"/>
    public PropertyDescriptor Describe(string property) => selection.Describe(property);

    /// <summary>The protocol's own property of this name, or null if it has none.</summary>
    public StateClaim? OwnProperty(string name) => selection.OwnProperty(name);

    /// <summary>Whether the built-in property of this name is judged, and not one of the protocol's own that hides it.</summary>
    public bool JudgesBuiltIn(string name) => Properties.Contains(name) && OwnProperty(name) is null;

    /// <summary>The same declaration, judged on one property.</summary>
    public Declaration Only(string property) => new(Definition, Scenario with { Properties = [property] }, IsExhaustive);

    /// <summary>A process at its very beginning.</summary>
    public Automaton Spawn(int process) => spawn(this, process);

    /// <summary>What a reader knows a process by: its number, unless the protocol has a name for it.</summary>
    public string NameOf(int process) => Formal?.ProcessNames[process] ?? $"{process}";

    public DeclaredRegister[] OwnedBy(int process) => owned[process];

    /// <summary>Whether fairness lets a process stay in this section for ever without a step.</summary>
    public bool MayRest(Section section) => section == Section.Halted || section == Section.Noncritical && IsLock;

    public int? ValueOf(ParameterInfo parameter) => parameter.ValueUnder(Scenario, IsExhaustive);

    /// <summary>The parameters that keep a search finite, as the end of a sentence such as ", with max-ticket=4".</summary>
    public string Limits()
    {
        var limits = Parameters.Where(parameter => parameter.Role != ParameterRole.Plain && ValueOf(parameter) is not null).ToList();
        return limits.Count > 0
            ? $", with {string.Join(" and ", limits.Select(parameter => $"{parameter.Name}={ValueOf(parameter)}"))}"
            : "";
    }

    /// <summary>The advice after a cut-off. A bound that is a constant has no parameter to set.</summary>
    public string RaiseTheBound() => Limits() == "" ? "raise the bound" : "raise the bound with --param";
}
