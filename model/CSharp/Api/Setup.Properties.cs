namespace Doorway.Model;

// The protocol's own properties.
public sealed partial class Setup
{
    /// <summary>A property of the protocol's own, which must be true after every step.</summary>
    public void Invariant(string name, Func<State, bool> holds) => Claim(name, ClaimKind.Invariant, holds);

    /// <summary>A property of the protocol's own, which must be true after some step of some execution. The report shows one.</summary>
    public void Reachable(string name, Func<State, bool> holds) => Claim(name, ClaimKind.Reachable, holds);

    /// <summary>Claims that in every fair execution, whenever <paramref name="from"/> is true, <paramref name="to"/> is then or later.</summary>
    public void LeadsTo(string name, Func<State, bool> from, Func<State, bool> to) => Claim(name, ClaimKind.LeadsTo, to, from);

    /// <summary>Claims that in every fair execution, <paramref name="holds"/> is true again and again.</summary>
    public void AlwaysEventually(string name, Func<State, bool> holds) => Claim(name, ClaimKind.AlwaysEventually, holds);

    /// <summary>Claims that in every fair execution, <paramref name="holds"/> is true for good from some point on.</summary>
    public void EventuallyAlways(string name, Func<State, bool> holds) => Claim(name, ClaimKind.EventuallyAlways, holds);

    private void Claim(string name, ClaimKind kind, Func<State, bool> test, Func<State, bool>? premise = null)
    {
        name = prefix + name;
        if (nodeSize is not null)
            throw ProtocolException.Here($"{name} is declared in a node, whose numbers are not those of the processes; declare it outside");
        Func<State, bool>[] functions = premise is null ? [test] : [premise, test];
        Functions.AddRange(functions);
        Declare(() =>
        {
            RequireNew(name, builder.StateClaims.Select(other => other.Name), "property");
            builder.StateClaims.Add(
                new(name, shared.OverValuations(test), kind)
                {
                    Premise = premise is null ? null : shared.OverValuations(premise),
                    HeldLabels = () => functions.SelectMany(shared.LabelsHeldBy),
                }
            );
            return name;
        });
    }
}
