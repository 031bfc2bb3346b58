using System.Text.RegularExpressions;

namespace Doorway.Model;

/// <summary>Real code under a scenario: all that its constructor declares, checked against what the user asked for.</summary>
internal sealed partial class RealDeclaration
{
    public const int MostProcesses = 15;
    private const int UsualProcesses = 3;

    private static readonly string[] OfLock = [Property.Exclusion, Property.TokenOrder, Property.Fcfs];

    /// <summary>The processes of a run have the same <paramref name="key"/>, and <paramref name="process"/> is -1 for its client.</summary>
    /// <exception cref="BadInputException">The constructor threw, or the scenario asks for what the code does not have.</exception>
    public RealDeclaration(RealClass code, Scenario scenario, string? key = null, int process = -1)
    {
        (Class, Scenario) = (code, scenario);
        Setup = new(scenario, key ?? $"doorway-{Guid.NewGuid():N}"[..20], process);
        if (code.IsLock)
            Hold = TimeSpan.FromMilliseconds(Setup.Parameter("hold", 20, 1, 60_000, "for how many milliseconds a process holds the lock"));
        LongestPause = TimeSpan.FromSeconds(
            Setup.Parameter("longest-pause", 13, 1, 3600, "up to how many seconds the adversary makes its pauses and cuts")
        );
        try
        {
            Instance = code.Create(Setup);
            Terms = Instance.Terms;
        }
        catch (Exception thrown) when (thrown is not BadInputException)
        {
            throw new ProtocolException(
                $"the constructor of {code.Name} threw {new Secrets(Setup.Services.Select(each => each.Default)).Describe(thrown)}"
            );
        }

        if (!IsLock && Terms.As == HistoryModel.Lock)
            throw new BadInputException($"{code.Name} is a lock, and must derive from RealLock");
        if (Terms.Skew is not null)
            throw new BadInputException($"the calls of {code.Name} are ordered by messages, and not by clocks; leave out Skew");
        HistoryModels.Validate(Terms);
        var known = Setup.Parameters.ConvertAll(parameter => parameter.Name);
        if (scenario.Parameters.Keys.Except(known).FirstOrDefault() is { } stranger)
            throw BadInputException.Unknown($"parameter of {code.Name}", stranger, known);
        Asked =
        [
            .. (scenario.Properties.Count > 0 ? scenario.Properties : code.About.Claims ?? [])
                .Select(name => name.ToLowerInvariant())
                .Distinct(),
        ];
        if (Asked.Except(Askable).FirstOrDefault() is { } unknown)
            throw BadInputException.Unknown($"property of {code.Name}", unknown, Askable);
        var most = MostProcessesOf(code);

        // A semaphore shows nothing unless more want in than may be inside.
        Processes = scenario.Processes
            ?? code.StatedProcesses
            ?? (int)Math.Min(most, Math.Max(UsualProcesses, (Terms.MostInside ?? 0) + 2L));
        if (Processes < 2 || Processes > most)
            throw Numbers.OutOfRange("processes", Processes, 2, most);
        if (!HasReaders && IsLock && Processes <= Terms.MostInside)
            throw new BadInputException(
                $"{code.Name} has room for all {Processes} processes, so nobody would have to be kept out; run it with more, up to {most}"
            );
    }

    public RealClass Class { get; }

    public string Name => Class.Name;

    public Scenario Scenario { get; }

    public RealSetup Setup { get; }

    public RealProtocol Instance { get; }

    public HistoryOptions Terms { get; }

    public int Processes { get; }

    public bool IsLock => Class.IsLock;

    public bool HasReaders => Instance is RealLock { HasReaders: true };

    public TimeSpan Hold { get; }

    public TimeSpan LongestPause { get; }

    public string[] Askable => IsLock ? OfLock : [Property.Linearizability];

    /// <summary>The properties that the user or the code has named. With none, a run judges those for which its calls have what they need.</summary>
    public string[] Asked { get; }

    /// <summary>Those that are judged whatever the calls turn out to be.</summary>
    public string[] Properties => Asked.Length > 0 ? Asked : Askable[..1];

    public ProtocolSummary Summary =>
        new(
            Name,
            IsLock ? "real-lock" : "real-object",
            Class.About.Summary,
            Class.About.Source,
            Class.About.Flaw,
            new(2, MostProcessesOf(Class), Processes),
            Properties,
            Askable,
            [.. Setup.Parameters.Select(ParameterSummary.Of)],
            Registers: [],
            Class.About.Family,
            FenceSites: []
        )
        {
            Services = [.. Setup.Services.Select(service => service.Name)],
            Faults = [.. Setup.Faults.Select(fault => fault.Name)],
        };

    /// <summary>The labels and lines of the calls of <see cref="RealProtocol.Mark"/>, or null if the source does not tell them all.</summary>
    public IReadOnlyList<string>? Marks
    {
        get
        {
            var found = (
                from file in Class.Sources
                from line in file.Value.Split('\n').Index()
                from call in MarkCall().Matches(line.Item)
                select (Label: call.Groups["label"], Line: $"{file.Key}:{line.Index + 1}")
            ).ToList();
            return Class.Sources.Count > 0 && found.TrueForAll(mark => mark.Label.Success)
                ? [.. found.Select(mark => mark.Label.Value).Concat(found.Select(mark => mark.Line)).Distinct()]
                : null;
        }
    }

    /// <summary>By name, where each service is: as given, or as the environment says, or as the code has it.</summary>
    /// <exception cref="BadInputException">One is given that the code does not declare, or an address is malformed.</exception>
    public Dictionary<string, ServiceAddress> Locate(IReadOnlyDictionary<string, string> given)
    {
        var names = Setup.Services.ConvertAll(service => service.Name);
        if (given.Keys.Except(names).FirstOrDefault() is { } stranger)
            throw BadInputException.Unknown($"service of {Name}", stranger, names);
        string? Chosen(string name) => given.GetValueOrDefault(name) ?? Environment.GetEnvironmentVariable(VariableOf(name));
        return Setup.Services.ToDictionary(
            service => service.Name,
            service => Chosen(service.Name) is { } text ? ServiceAddress.Parse(service.Name, text) : service.Default
        );
    }

    public static string VariableOf(string service) => $"DOORWAY_SERVICE_{service.ToUpperInvariant().Replace('-', '_')}";

    private static int MostProcessesOf(RealClass code) =>
        code.About.MaxProcesses is > 0 and < MostProcesses ? code.About.MaxProcesses : MostProcesses;

    [GeneratedRegex("""\bMark\s*\(\s*("(?<label>[^"\\]*)"\s*\))?""")]
    private static partial Regex MarkCall();
}
