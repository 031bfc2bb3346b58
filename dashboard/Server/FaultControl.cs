namespace Doorway.Dashboard;

/// <summary>
/// A button that injects a fault. The page writes the fault as <c>KIND[:TARGET]AMOUNT@WHEN LENGTH</c>, with the target and the place that its
/// visitor has chosen.
/// </summary>
/// <param name="Label">On the button.</param>
/// <param name="Kind">As <c>--inject</c> names it.</param>
/// <param name="Target">Whether it takes a <c>silo</c> or a <c>process</c>; or null if it takes none, and cannot be aimed.</param>
/// <param name="Amount">Such as <c>:20%</c>.</param>
/// <param name="Length">Such as <c>+2s</c>.</param>
internal sealed record FaultControl(string Label, string Kind, string? Target, string Amount = "", string Length = "")
{
    private const string Silo = "silo";
    private const string Process = "process";

    private static readonly FaultControl[] OverRegisters =
    [
        new("Kill a silo", "kill-silo", Silo),
        new("Pause a silo", "pause-silo", Silo, Length: "+2s"),
        new("Partition a silo", "partition", Silo, Length: "+2s"),
        new("Stop a process", "stop-process", Process),
        new("Pause a process", "pause-process", Process, Length: "+2s"),
        new("Drop 20%", "drop", Silo, ":20%", "+3s"),
        new("Duplicate 20%", "duplicate", Silo, ":20%", "+3s"),
        new("Add a silo", "add-silo", null),
        new("Random faults", "random", null),
    ];

    /// <summary>Each process of real code has a silo of its own, which goes by its number.</summary>
    private static readonly FaultControl[] OfRealCode =
    [
        new("Kill a silo", "kill-silo", Process),
        new("Pause a silo", "pause-silo", Process, Length: "+2s"),
        new("Pause a process", "pause-process", Process, Length: "+2s"),
        new("Cut a link", "cut-link", Process, Length: "+2s"),
        new("Slow a link", "slow-link", Process, ":250ms", "+2s"),
        new("Reset a link", "reset-link", Process),
        new("Clock an hour ahead", "skew-clock", Process, ":3600s", "+2s"),
    ];

    /// <summary>Why this run cannot have it, or null if it can.</summary>
    public string? Bar { get; init; }

    private Injection Untargeted => Injection.Parse($"{Kind}{Amount}@0s{Length}");

    public static FaultControl[] ForRegisters(Func<Injection, string?> barTo) => Barred(OverRegisters, barTo);

    /// <summary>One of the code's own faults that touches the service's data is left to the command line.</summary>
    public static FaultControl[] For(RealDeclaration code, Func<Injection, string?> barTo)
    {
        var own = code.Setup.Faults.Where(fault => !fault.TouchesData).Select(fault => new FaultControl(fault.Name, fault.Name, Process));
        return Barred(OfRealCode.Concat(own), barTo);
    }

    private static FaultControl[] Barred(IEnumerable<FaultControl> controls, Func<Injection, string?> barTo) =>
        [.. controls.Select(control => control with { Bar = barTo(control.Untargeted) })];
}

/// <summary>How a run that goes on can be disturbed from the page. <paramref name="Places"/> are those at which a fault can be aimed.</summary>
internal sealed record Steering(FaultControl[] Controls, string[] Places, bool CanSlow);
