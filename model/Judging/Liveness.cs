namespace Doorway.Model;

/// <summary>
/// When a cycle of steps breaks a liveness property: some process needs progress in all its states, every process either takes a
/// step in it or may rest, and, for a deadlock, no operation completes.
/// </summary>
internal static class Liveness
{
    /// <summary>
    /// Whether a state with a process in <paramref name="section"/> can lie on such a cycle, given whether that is the one that
    /// starves.
    /// </summary>
    public static bool Admits(Section section, bool starves) => starves ? section.NeedsProgress() : !section.SuspendsLiveness();

    /// <summary>
    /// Whether weak fairness demands a step of a process in this section. After a transient fault it does of one that rests too, as that
    /// resets its registers.
    /// </summary>
    public static bool MustMove(Declaration declaration, Section section) =>
        !declaration.MayRest(section) || declaration.Fault == Fault.Transient && section != Section.Halted;

    /// <summary>
    /// Whether a fair cycle breaks a property of the protocol's own only if an obligation is pending in all its states, not just in one.
    /// </summary>
    public static bool MustStayPending(StateClaim claim) => claim.Kind != ClaimKind.EventuallyAlways;

    public static string Plight(Declaration declaration, PropertyDescriptor property, int starved, Section section)
    {
        var plight =
            !declaration.IsLock ? "never returns from its call"
            : section == Section.Exit ? "never finishes its exit"
            : "never enters";
        var others =
            property.Others == OthersMay.Complete ? ""
            : property.Others == OthersMay.StandStill ? ", though no other process moves"
            : declaration.IsLock ? ", and no other process enters"
            : ", and no other call returns";
        return $"process {declaration.NameOf(starved)} {plight}{others}";
    }

    public static string Plight(StateClaim claim) =>
        claim.Kind switch
        {
            ClaimKind.LeadsTo => $"the first condition of {claim.Name} has come true, and the second never follows",
            ClaimKind.AlwaysEventually => $"{claim.Name} is never true again",
            _ => $"{claim.Name} is false again and again",
        };

    public static string OfCoins(Coins? verdict) =>
        verdict == Coins.CannotEscape
            ? ", and that its coins cannot escape however they fall"
            : $" if its coins keep falling the same way{(verdict == Coins.Escape ? ", which has probability 0" : "")}";
}
