using System.Net.Sockets;

namespace Doorway.Grains;

/// <summary>Real code with all that a run of it needs, once it is plain that such a run can be made.</summary>
internal sealed class RealJob
{
    private static readonly string[] Taken = ["processes", "parameters", "property", "require", "duration", "seed", "adversary", "inject"];

    /// <summary><paramref name="ownsSilos"/> says whether the silos will be OS processes of the tool's.</summary>
    /// <exception cref="BadInputException">A setting, a fault or a service does not fit the code.</exception>
    public RealJob(RealClass code, Job job, IReadOnlyDictionary<string, string> services, bool ownsSilos)
    {
        if (SettingTable.Of(Engine.Run).FirstOrDefault(row => !Takes(row.Name) && row.Differs(job, new())) is { } idle)
            throw new BadInputException($"{idle.Flag} is for protocols over registers, and {code.Name} is real code; leave it out");
        Declaration = new(code, job.Scenario);
        Options = job.Run.ToOptions();
        if (Options is { Injections.Count: > 0, Adversary: not Adversary.None })
            throw new BadInputException("the adversary of real code chooses the faults itself; give either --inject or --adversary");
        if (Options.Adversary == Adversary.Random)
            throw new BadInputException("real code has no delays to draw at random; its adversary is guided, or none");
        RealFaults.Validate(Declaration, Options, ownsSilos);
        Services = Declaration.Locate(services);
        Secrets = new(Services.Values.Concat(Declaration.Setup.Services.Select(service => service.Default)));
        Ladders = Options.Adversary == Adversary.None ? [] : FaultLadders.For(Declaration, ownsSilos);
        Entry = new(
            "run",
            code.Name,
            Path.GetFileName(code.Origin?.FullPath) ?? code.Name,
            code.Code,
            job.Scenario with
            {
                Processes = Declaration.Processes,
            },
            code.IsLock,
            Declaration.Properties
        )
        {
            Options = Options,
            Required = job.Required,
        };

        // Only a bare address is shown. Whoever repeats the run must fill in any other.
        string Shown(string name) => Services[name].IsBare ? Services[name].Endpoint : "CONNECTION";
        Flags =
        [
            .. job.Scenario.Processes is { } count ? new[] { $"-n {count}" } : [],
            .. job.Scenario.Parameters.Select(each => $"--param {each.Key}={each.Value}"),
            .. job.Scenario.Properties.Select(name => $"--property {name}"),
            .. services.Keys.Select(name => $"--service {name}={Shown(name)}"),
        ];
    }

    public RealDeclaration Declaration { get; }

    public RunOptions Options { get; }

    public Dictionary<string, ServiceAddress> Services { get; }

    public Secrets Secrets { get; }

    /// <summary>What the adversary will try; nothing if there is none.</summary>
    public List<Injection[]> Ladders { get; }

    public LedgerEntry Entry { get; init; }

    /// <summary>The code as a command line names it, or null where there is none, as in the library.</summary>
    public string? Source { get; init; }

    /// <summary>What the adversary will do, if there is one.</summary>
    public string? Announcement => Ladders.Count == 0 ? null : FaultLadders.Announce(Ladders, Options.Duration);

    private string[] Flags { get; }

    /// <summary>Whether the setting of this name means anything to real code.</summary>
    public static bool Takes(string setting) => Taken.Contains(setting);

    /// <summary>The command that runs this code with these faults. With none, it has the adversary if this job has.</summary>
    public string? CommandFor(string[] faults, TimeSpan? duration = null)
    {
        var time = Ladders.Count > 0 && faults.Length > 0 ? RunOptions.DefaultDuration : duration ?? Options.Duration;
        string[] words =
        [
            .. Flags,
            .. faults.Select(fault => $"--inject {Shell.Quoted(fault)}"),
            .. faults.Length == 0 && Ladders.Count == 0 ? new[] { $"--adversary {Adversary.None.Name()}" } : [],
            .. time == RunOptions.DefaultDuration ? [] : new[] { $"--duration {Durations.Format(time)}" },
        ];
        return Source is null ? null : string.Join(' ', words.Prepend($"doorway run {Shell.Quoted(Source)}"));
    }

    /// <summary>Before a cluster is started for nothing.</summary>
    /// <exception cref="BadInputException">A service is away.</exception>
    public async Task RequireServices(CancellationToken interrupt)
    {
        foreach (var (name, address) in Services)
        {
            using var probe = new TcpClient();
            using var patience = CancellationTokenSource.CreateLinkedTokenSource(interrupt);
            patience.CancelAfter(TimeSpan.FromSeconds(5));
            try
            {
                await probe.ConnectAsync(address.Host, address.Port, patience.Token);
            }
            catch (Exception thrown) when (thrown is SocketException or OperationCanceledException)
            {
                if (!interrupt.IsCancellationRequested)
                    throw new BadInputException(
                        $"the service {name} is away: nothing answers at {(address.IsBare ? address.Endpoint : "its address")}; "
                            + $"start it, or say where it is with --service {name}=HOST:PORT or {RealDeclaration.VariableOf(name)}"
                    );
            }
        }
    }
}
