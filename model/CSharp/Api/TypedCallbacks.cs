namespace Doorway.Model;

internal sealed class WaitCondition<T, TArgument> : WaitCondition
{
    private Domain<T> domain = null!;
    private Func<T, TArgument, bool> test = null!;
    private TArgument argument = default!;

    public override string Access => nameof(Register<>.Until);

    public override Delegate Function =>
        typeof(TArgument) == typeof(Func<T, bool>) && test.Method.Module == GetType().Module ? (Delegate)(object)argument! : test;

    public WaitCondition Set(Domain<T> values, Func<T, TArgument, bool> condition, TArgument given)
    {
        domain = values;
        test = condition;
        argument = given;
        return this;
    }

    public override bool Accepts(long code) => test(domain.Decode(code), argument);
}

internal sealed class UpdateFunction<T> : UpdateFunction
{
    private Register<T> register;
    private Func<T, T> change = null!;

    public override string Access => nameof(Register<>.Update);

    public override Delegate Function => change;

    public UpdateFunction Set(Register<T> target, Func<T, T> function)
    {
        register = target;
        change = function;
        return this;
    }

    public override long Apply(long code, RoutineProcess process, Site site) =>
        register.Encode(change(register.Decode(code)), process, site);
}

internal sealed class LocalCondition(Func<bool> test) : WaitCondition
{
    public override string Access => nameof(Protocol.WaitUntil);

    public override Delegate Function => test;

    public override bool Accepts(long code) => test();
}
