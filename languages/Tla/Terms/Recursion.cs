namespace Doorway.Languages.Tla;

/// <summary>An operator or a function that is defined in terms of itself. Its arguments are worked out before each call.</summary>
/// <param name="name">For messages.</param>
/// <param name="parameters">Their slots. A function has none, and a <see cref="FunctionOf"/> for its body.</param>
/// <param name="around">The slots that are bound where it is defined.</param>
internal sealed class Recursive(string name, int[] parameters, int[] around)
{
    public string Name => name;

    public int[] Parameters => parameters;

    public int[] Around => around;

    /// <summary>Null while it is being compiled.</summary>
    public Term? Body { get; set; }

    /// <summary>Until its body is known, it is taken to depend on the state.</summary>
    public Level Level { get; set; } = Level.State;
}

internal sealed class Call : Term
{
    public Call(Place place, Recursive callee, Term[] arguments)
        : base(place, arguments, callee.Level)
    {
        Callee = callee;
        Free = [.. Free.Union(callee.Around)];
    }

    public Recursive Callee { get; }

    public override IEnumerable<Term> Inner => Callee.Body is { } body ? [.. Parts, body] : Parts;

    public override Value Eval(Frame frame) => Enter(frame, null);

    public override Value At(Frame frame, Value key) => Enter(frame, key);

    private Value Enter(Frame frame, Value? key)
    {
        frame.Calls++;
        if (frame.Calls > Limits.Recursion)
            throw Place.Error($"{Callee.Name} calls itself more than {Limits.Recursion:N0} deep, which is the limit");
        Limits.RequireStack(Place);
        frame.Spend(1, Place);
        var values = new Value?[Parts.Length];
        for (var k = 0; k < values.Length; k++)
            values[k] = Parts[k].Eval(frame);
        Exchange(frame, values);
        try
        {
            return key is null ? Callee.Body!.Eval(frame) : Callee.Body!.At(frame, key);
        }
        finally
        {
            Exchange(frame, values);
            frame.Calls--;
        }
    }

    private void Exchange(Frame frame, Value?[] values)
    {
        for (var k = 0; k < values.Length; k++)
            (values[k], frame.Slots[Callee.Parameters[k]]) = (frame.Slots[Callee.Parameters[k]], values[k]);
    }
}
