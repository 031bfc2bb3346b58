using Doorway.Model;

[Protocol("unmarked-label")]
public sealed class UnmarkedLabel : ObjectProtocol
{
    private readonly Register<bool> x;

    public UnmarkedLabel(Setup setup)
        : base(setup)
    {
        x = setup.Register("x", Domain.Bool, false, RegisterKind.Atomic);
        var inside = setup.Label("inside");
        setup.Invariant("alone", now => !(now.At(0, inside) && now.At(1, inside)));
    }

    protected override async Routine Run(int i) => await x.Write(true);
}
