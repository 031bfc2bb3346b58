namespace Doorway.Model;

/// <summary>The condition of an <c>Until</c>, over codes.</summary>
internal abstract class Condition
{
    public abstract bool Accepts(long code);
}

internal sealed class Condition<T, TArgument> : Condition
{
    private Domain<T> domain = null!;
    private Func<T, TArgument, bool> test = null!;
    private TArgument argument = default!;

    public Condition Set(Domain<T> values, Func<T, TArgument, bool> condition, TArgument given)
    {
        (domain, test, argument) = (values, condition, given);
        return this;
    }

    public override bool Accepts(long code) => test(domain.Decode(code), argument);
}

/// <summary>The function of a read-modify-write, over codes.</summary>
internal abstract class Change
{
    public abstract long Apply(long code, Process process, Site site);
}

internal sealed class Change<T> : Change
{
    private Register<T> register;
    private Func<T, T> change = null!;

    public Change Set(Register<T> target, Func<T, T> function)
    {
        (register, change) = (target, function);
        return this;
    }

    public override long Apply(long code, Process process, Site site) => register.Encode(change(register.Decode(code)), process, site);
}
