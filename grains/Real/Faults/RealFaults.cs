namespace Doorway.Grains;

/// <summary>Which faults real code can suffer, and what they are called in a report.</summary>
internal static class RealFaults
{
    /// <summary>Why this code cannot suffer a fault, or null. <paramref name="ownsSilos"/> says whether they are OS processes of the tool's.</summary>
    public static string? BarTo(Injection fault, RealDeclaration code, bool ownsSilos) =>
        fault.Kind switch
        {
            InjectionKind.Partition or InjectionKind.Drop or InjectionKind.Duplicate =>
                $"{fault.KindName} strikes the messages of registers, and {code.Name} has none; cut-link, slow-link and reset-link strike its link to a service",
            InjectionKind.StopProcess =>
                $"a library would go on without its process, so {code.Name} cannot have stop-process; use kill-silo, or pause-process",
            InjectionKind.AddSilo => $"each process of {code.Name} has a silo of its own, so add-silo would change nothing",
            InjectionKind.Random =>
                $"random is for protocols over registers; name no fault, and the adversary works through those of {code.Name}",
            InjectionKind.KillSilo or InjectionKind.PauseSilo or InjectionKind.SkewClock when !ownsSilos =>
                $"{fault.KindName} needs silos that are OS processes of doorway run; here, stop a silo yourself, in a fault that the class declares",
            InjectionKind.PauseSilo when OperatingSystem.IsWindows() => "pause-silo needs SIGSTOP, which Windows lacks; use kill-silo",
            _ when fault.StrikesGrainSilo && !code.Class.HasGrains =>
                $"{code.Name} has no grains of its own, so there is no silo for {fault} to strike",
            _ when fault.StrikesLink && code.Setup.Services.Count == 0 =>
                $"{code.Name} declares no service, so there is no link for {fault} to strike",
            _ => null,
        };

    /// <exception cref="BadInputException">A fault could never happen in this run.</exception>
    public static void Validate(RealDeclaration code, RunOptions options, bool ownsSilos)
    {
        var own = code.Setup.Faults.ConvertAll(fault => fault.Name);
        if (own.Find(name => Names.TryParse<InjectionKind>(name, out var kind) && kind != InjectionKind.Own) is { } taken)
            throw new BadInputException($"{code.Name} declares a fault named {taken}, and Doorway has one of that name; rename it");
        foreach (var fault in options.Injections)
        {
            fault.RequireKnown(own);
            if (BarTo(fault, code, ownsSilos) is { } bar)
                throw new BadInputException(bar);
            if (fault is { StrikesLink: true, Name: { } service } && !code.Setup.Services.Exists(each => each.Name == service))
                throw BadInputException.Unknown($"service of {code.Name}", service, code.Setup.Services.Select(each => each.Name));
            fault.Aim?.In(code);
            fault.RequireWithin(options.Duration, code.Processes, silos: code.Processes);
        }
    }

    /// <summary>What a fault does to <paramref name="whom"/>, such as "the holder is paused for 0.8 s".</summary>
    public static string Describe(Injection fault, string whom)
    {
        var length = fault.Length < RunOptions.GrainLifetime ? $" for {Seconds(fault.Length)}" : "";
        var link = $"the link of {whom}{(fault.Name is null ? "" : $" to {fault.Name}")}";
        whom = fault.StrikesGrainSilo ? "the silo of the grains" : whom;
        return fault.Kind switch
        {
            InjectionKind.KillSilo => $"{whom} is killed",
            InjectionKind.PauseSilo => $"{whom} is paused{length}",
            InjectionKind.PauseProcess => $"{whom} stalls{length}, while its library goes on",
            InjectionKind.SkewClock =>
                $"the clock of {whom} is {Seconds(fault.Skew!.Value.Duration())} {(fault.Skew > TimeSpan.Zero ? "ahead" : "behind")}{length}",
            InjectionKind.CutLink => $"{link} is cut{length}",
            InjectionKind.SlowLink => $"{link} is slowed by {Seconds(fault.Lag!.Value)} each way{length}",
            InjectionKind.ResetLink => $"{link} is reset",
            _ => $"the fault {fault.Name} has run",
        };
    }

    /// <summary>The one whom a fault strikes, before it is known who that is.</summary>
    public static string VictimOf(Injection fault) =>
        fault.Target is { } process
            ? $"process {process}"
            : fault.Aim?.Place switch
            {
                Ambush.Critical => "the holder",
                Ambush.Shared => "a reader",
                Ambush.Exclusive => "the writer",
                Ambush.Waiting => "a waiter",
                Ambush.InCall => "a caller",
                _ => "a process",
            };

    public static string Seconds(TimeSpan time) => FormattableString.Invariant($"{time.TotalSeconds:0.###} s");
}
