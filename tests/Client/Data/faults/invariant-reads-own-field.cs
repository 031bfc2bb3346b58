[Protocol("tuple", Claims = [])]
public sealed class A : LockProtocol
{
    (int Entries, int Exits) stats;

    public A(Setup setup)
        : base(setup) => setup.Invariant("never-enters", _ => stats.Entries == 0);

    protected override async Routine Enter(int i) => stats.Entries = 1;

    protected override async Routine Exit(int i) { }
}

[Protocol("by-ref", Claims = [])]
public sealed class B : LockProtocol
{
    int entered;

    public B(Setup setup)
        : base(setup) => setup.Invariant("never-enters", _ => entered == 0);

    protected override async Routine Enter(int i) => Raise(ref entered);

    static void Raise(ref int flag) => flag = 1;

    protected override async Routine Exit(int i) { }
}

[Protocol("helper", Claims = [])]
public sealed class C : LockProtocol
{
    bool entered;

    static void Never(Setup setup, string name, Func<State, bool> bad) => setup.Invariant(name, now => !bad(now));

    public C(Setup setup)
        : base(setup) => Never(setup, "never-enters", _ => entered);

    protected override async Routine Enter(int i) => entered = true;

    protected override async Routine Exit(int i) { }
}

public abstract class Checked : LockProtocol
{
    protected Checked(Setup setup)
        : base(setup) => setup.Invariant("never-enters", now => Ok(now));

    protected abstract bool Ok(State now);
}

[Protocol("virtual", Claims = [])]
public sealed class D(Setup setup) : Checked(setup)
{
    bool entered;

    protected override bool Ok(State now) => !entered;

    protected override async Routine Enter(int i) => entered = true;

    protected override async Routine Exit(int i) { }
}
