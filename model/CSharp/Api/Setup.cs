namespace Doorway.Model;

/// <summary>What a protocol's constructor declares things on. The declarations must be the same each time it runs.</summary>
public sealed partial class Setup : IHandle
{
    private readonly SharedSetup shared;
    private readonly DeclarationBuilder builder;
    private readonly Setup root;
    private readonly string prefix = "";
    private readonly bool declaring;
    private readonly int process;

    /// <summary>Set in a node, which has this many processes.</summary>
    private readonly int? nodeSize;
    private int declared;

    internal Setup(SharedSetup shared, bool declaring, int process)
    {
        this.process = process;
        this.shared = shared;
        builder = shared.Builder;
        this.declaring = declaring;
        root = this;
    }

    private Setup(Setup outer, string scope, int? nodeSize)
    {
        this.nodeSize = nodeSize;
        process = outer.process;
        shared = outer.shared;
        builder = outer.builder;
        declaring = outer.declaring;
        root = outer.root;
        prefix = $"{outer.prefix}{scope}.";
    }

    /// <summary>The number of processes.</summary>
    public int N => nodeSize ?? builder.Processes;

    /// <summary>The number of the process that this protocol object is for. What is declared must not depend on it.</summary>
    public int Process
    {
        get
        {
            if (nodeSize is not null)
                throw ProtocolException.Here("a node has no number of its own for a process; use the one that its methods are given");
            if (declaring && shared.IsComplete)
                throw ProtocolException.Here("an invariant or specification belongs to no process, and cannot use setup.Process");
            shared.UsesProcess = true;
            return process;
        }
    }

    // A running process can ask it only for numbers of processes, which are a node's own.
    long IHandle.Identity => nodeSize ?? 0;

    /// <summary>The invariants, surveys and meanings that this protocol object has handed over.</summary>
    internal List<Delegate> Functions => root == this ? field ??= [] : root.Functions;

    /// <summary>Puts <c>name.</c> before what is declared through it, so that a protocol can use one part twice.</summary>
    public Setup Scope(string name) => new(this, name, nodeSize);

    /// <summary>
    /// A scope for a part with its own <paramref name="processes"/>, numbered from 0, such as a lock for two in a tournament. Several
    /// processes may play one of those in turn, so its registers have no owners.
    /// </summary>
    public Setup Node(string name, int processes = 2) =>
        processes is >= 1 and <= ProcessSet.Capacity
            ? new(this, name, processes)
            : throw ProtocolException.Here($"the node {name} has {processes} processes; it can have from 1 to {ProcessSet.Capacity}");

    /// <summary>A number that the user can set with <c>--param</c>.</summary>
    public int Parameter(string name, int byDefault, int least, int most, string meaning) =>
        Read(new(name, ParameterRole.Plain, byDefault, least, most, meaning))!.Value;

    /// <summary>
    /// How much work there is. Unless the user sets it, it is <paramref name="inCheck"/> in a search, and null (no end) elsewhere.
    /// </summary>
    public int? Workload(string name, int inCheck, string meaning) =>
        Read(new(name, ParameterRole.Workload, inCheck, 1, 1_000_000, meaning));

    /// <summary>A bound that keeps a search finite. Outside <c>check</c> it is null.</summary>
    public int? SearchBound(string name, int byDefault, string meaning) =>
        Read(new(name, ParameterRole.SearchBound, byDefault, 1, 1000, meaning));

    /// <summary>Something to look at after every step. <c>check --bounds</c> lists the values, other than null, that it can take.</summary>
    public void Survey(string name, Func<State, object?> value)
    {
        Functions.Add(value);
        Declare(() =>
        {
            RequireNew(prefix + name, builder.Surveys.Select(survey => survey.Name), "survey");
            builder.Surveys.Add(new(prefix + name, shared.OverValuations(value)));
            return name;
        });
    }

    /// <summary>A named place in the code, for invariants to speak of.</summary>
    public Label Label(string name) =>
        Declare(() =>
        {
            RequireNew(prefix + name, builder.Labels, "label");
            builder.Labels.Add(prefix + name);
            return new Label(builder.Labels.Count - 1);
        });

    /// <summary>A variable that processes can set and only invariants can read.</summary>
    public Ghost<T> Ghost<T>(string name, Domain<T> domain, T initial) =>
        Declare(() =>
        {
            RequireNew(prefix + name, builder.Ghosts.Select(ghost => ghost.Name), "ghost variable");
            builder.Ghosts.Add(new(prefix + name, domain, Encode(name, domain, initial)));
            return new Ghost<T>(builder.Ghosts.Count - 1, domain);
        });

    /// <summary>An operation without a sequential meaning. With <paramref name="mostSteps"/> it claims to be wait-free.</summary>
    public Operation<None, None> Operation(string name, int? mostSteps = null) => Operation(name, Domain.None, Domain.None, mostSteps);

    /// <summary>Begins the object's sequential specification. States must be immutable: tuples, records, immutable collections.</summary>
    public Specification<TState> Specify<TState>(TState initial)
        where TState : notnull =>
        new(
            this,
            Declare(() =>
            {
                if (builder.SequentialSpecification is not null)
                    throw ProtocolException.Here("an object has one specification");
                var meanings = new Meanings<TState>(builder, initial, new(shared.Distinctions), shared.RequireCapturesUnchanged);
                builder.SequentialSpecification = meanings;
                return meanings;
            })
        );

    /// <summary>
    /// Makes the object a channel whose messages pass through <paramref name="slots"/>, to be judged on FIFO and slot exclusion.
    /// </summary>
    public (Operation<T, None> Send, Operation<None, T> Receive) Channel<T>(RegisterArray<T> slots)
    {
        var messages = (Domain<T>)slots.Family.Domain;
        var send = Operation("send", messages, Domain.None, null);
        var receive = Operation("receive", Domain.None, messages, null);
        if (declaring)
            builder.Channel = builder.Channel is null
                ? new(send.Id, receive.Id, slots.Family)
                : throw ProtocolException.Here("an object has one channel");
        return (send, receive);
    }

    internal Operation<TArgument, TResult> Operation<TArgument, TResult>(
        string name,
        Domain<TArgument> argument,
        Domain<TResult> result,
        int? mostSteps,
        Action<int>? define = null
    ) =>
        Declare(() =>
        {
            RequireNew(prefix + name, builder.OperationsById.Select(operation => operation.Name), "operation");
            builder.OperationsById.Add(new(prefix + name, argument, result, mostSteps));
            define?.Invoke(builder.OperationsById.Count - 1);
            return new Operation<TArgument, TResult>(builder.OperationsById.Count - 1, argument, result);
        });

    private static void RequireNew(string name, IEnumerable<string> taken, string what)
    {
        if (string.IsNullOrWhiteSpace(name) || name.Any(char.IsControl))
            throw ProtocolException.Here($"a {what} needs a printable name");
        if (taken.Contains(name))
            throw ProtocolException.Here($"there already is a {what} named '{name}'; give each a name or a Scope of its own");
    }

    private static long Encode<T>(string name, Domain<T> domain, T initial) =>
        domain.Encode(initial) is >= 0 and var code
            ? code
            : throw ProtocolException.Here($"{name} starts as {ValueText.Of(initial)}, {domain.Excludes(initial)}");

    private int? Read(ParameterInfo parameter) => declaring ? builder.Parameter(parameter) : builder.ValueOf(parameter);

    private T Declare<T>(Func<T> create)
        where T : notnull
    {
        if (RunningCode.OnThisThread.Process is not null)
            throw ProtocolException.Here("declarations belong in the constructor, not in a routine");
        if (declaring)
            shared.Handles.Add(create());
        var place = root.declared++;
        return shared.Handles.ElementAtOrDefault(place) is T handle
            ? handle
            : throw ProtocolException.Here("the constructor declares something else than it did the first time");
    }
}
