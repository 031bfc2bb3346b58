namespace Doorway.Checker.Tests;

internal static class Given
{
    public static string Data(string name) => Path.Combine(AppContext.BaseDirectory, "Data", name);

    /// <summary>A protocol and a scenario, as written on the command line.</summary>
    public static (ProtocolClass Protocol, Scenario Scenario) Parse(string arguments)
    {
        var words = arguments.Split(' ');
        var options = words.Skip(1).Chunk(2).ToLookup(pair => pair[0], pair => pair[1]);
        return (
            BuiltIn.Named(words[0]),
            new()
            {
                Processes = options["-n"].Select(text => (int?)int.Parse(text)).SingleOrDefault(),
                Registers = options["--registers"].Select(text => (RegisterKind?)Names.Parse<RegisterKind>(text, "kind")).SingleOrDefault(),
                Fault = options["--fault"].Select(text => Names.Parse<Fault>(text, "fault")).SingleOrDefault(),
                Parameters = options["--param"].Select(text => text.Split('=')).ToDictionary(pair => pair[0], pair => int.Parse(pair[1])),
                Memory = options["--memory"].Select(text => Names.Parse<MemoryModel>(text, "memory")).SingleOrDefault(),
                Buffer = options["--buffer"].Select(text => (int?)int.Parse(text)).SingleOrDefault(),
                Fences = options["--fence"].Any() ? [.. options["--fence"]] : null,
                Network = options["--network"].Select(text => Names.Parse<NetworkKind>(text, "network")).SingleOrDefault(),
                Losses = options["--losses"].Select(int.Parse).SingleOrDefault(),
                Duplicates = options["--duplicates"].Select(int.Parse).SingleOrDefault(),
                Crashes = options["--crashes"].Select(text => (int?)int.Parse(text)).SingleOrDefault(),
                MaxPause = options["--max-pause"].Select(text => (int?)int.Parse(text)).SingleOrDefault(),
                Properties = [.. options["--property"]],
            }
        );
    }

    public static Scenario With(string parameter, int value) => new() { Parameters = new Dictionary<string, int> { [parameter] = value } };

    public static Report Checked(string arguments, CheckOptions? options = null) =>
        Exhaustive.Check(Parse(arguments).Protocol, Parse(arguments).Scenario, options);

    public static Report Simulated(string arguments, SimulationOptions options) =>
        Simulator.Simulate(Parse(arguments).Protocol, Parse(arguments).Scenario, options);

    public static string TextOf(Trace trace)
    {
        using var stream = new MemoryStream();
        trace.Save(stream);
        return System.Text.Encoding.UTF8.GetString(stream.ToArray());
    }

    /// <summary>Replays a trace from a file with this text.</summary>
    public static Report Replayed(ProtocolClass protocol, string text, System.Text.Encoding? encoding = null)
    {
        var path = Path.GetTempFileName();
        try
        {
            File.WriteAllText(path, text, encoding ?? new System.Text.UTF8Encoding(false));
            return Replayer.Replay(protocol, Trace.Load(path));
        }
        finally
        {
            File.Delete(path);
        }
    }
}
