using System.Collections.Generic;
using Doorway.Model;

public abstract class Tickets(Setup setup) : ObjectProtocol(setup)
{
    private readonly Register<int> next = setup.Register("next", Domain.UpTo(setup.N), 0, RegisterKind.Atomic);
    protected Operation<None, int> take = null!;

    protected override async Routine Run(int i)
    {
        take.Call();
        await take.Return(await next.Update(n => n + 1));
    }
}

[Protocol("captured")]
public sealed class Captured : Tickets
{
    public Captured(Setup setup)
        : base(setup)
    {
        var taken = 0;
        take = setup.Specify(0).Function("take", Domain.UpTo(N), (state, _) => (state, taken++));
    }
}

[Protocol("interface")]
public sealed class Interface : Tickets
{
    public Interface(Setup setup)
        : base(setup) =>
        take = setup
            .Specify<IList<int>>(new List<int>())
            .Function("take", Domain.UpTo(N), (l, p) =>
            {
                l.Add(p);
                return (l, l.Count - 1);
            });
}
