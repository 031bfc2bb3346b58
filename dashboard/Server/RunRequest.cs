using System.Text.Json;

namespace Doorway.Dashboard;

/// <summary>Each includes the one before: nothing is kept, registers are durable, processes come back.</summary>
internal enum AfterCrash
{
    Forget,
    Durable,
    Restart,
}

/// <summary>
/// What the page asks for: a protocol, an engine, and settings by their keys. It cannot name a path. A protocol is only ever a name that
/// the server already has, and a setting that is a file comes as its text.
/// </summary>
internal sealed record RunRequest(IProtocolDefinition Protocol, Engine Engine, Job Job)
{
    /// <summary>The kinds of single families, as an object. They are items of the setting <c>registers</c>.</summary>
    public const string Families = "families";

    /// <summary>An older spelling of the settings <c>durable</c> and <c>restart</c>.</summary>
    public const string Crashes = "crashes";

    /// <summary>The key of a run of this dashboard's that is to be stopped, if this one can start.</summary>
    public string? Replaces { get; init; }

    /// <exception cref="BadInputException">A value is wrong, or is more than the page may ask for.</exception>
    /// <exception cref="JsonException">A key is unknown, or a value has the wrong shape.</exception>
    public static RunRequest Read(IReadOnlyDictionary<string, JsonElement> body, IReadOnlyList<IProtocolDefinition> protocols)
    {
        Dictionary<string, JsonElement> rest = new(StringComparer.OrdinalIgnoreCase);
        foreach (var (key, value) in body.Where(member => member.Value.ValueKind != JsonValueKind.Null))
            rest[key] = value;
        string? Take(string key) => rest.Remove(key, out var value) ? TextOf(value, key) : null;
        var protocol = protocols.Named(Take("protocol") ?? throw Invalid("protocol"));
        var engine = Take("engine") switch
        {
            null or "run" => Engine.Run,
            "check" => Engine.Check,
            var other => throw BadInputException.Unknown("engine", other, ["run", "check"]),
        };
        var replaces = Take("replaces");

        // As a number, this key is the setting of the same name.
        var isWay = rest.TryGetValue(Crashes, out var given) && TextOf(given, Crashes) is [>= 'A', ..];
        var crashes = isWay && Take(Crashes) is { } way ? Names.Parse<AfterCrash>(way, "way to treat crashes") : AfterCrash.Forget;
        var families = rest.Remove(Families, out var kinds) ? Pairs(kinds, Families) : [];

        var job = PageLimits.Usual with
        {
            Run = new() { Durable = crashes != AfterCrash.Forget, Restart = crashes == AfterCrash.Restart },
        };
        foreach (var (key, value) in rest)
            job = With(job, engine, key, value, protocol);
        var scenario = KindChoice.WithOnly(job.Scenario, [.. families.Select(KindChoice.Parse), .. KindChoice.AllOf(job.Scenario)]);

        // Without crashes, restart is a setting of runs, which a check passes over.
        if (scenario.Crashes is null)
            scenario = scenario with { Restart = false };

        // A form may send the usual number, which a module's parameters can change.
        if (protocol is { StandsAlone: true, About: { MaxProcesses: 0 } about } && about.Processes == scenario.Processes)
            scenario = scenario with { Processes = null };
        PageLimits.Require(job);
        return new(protocol, engine, job with { Scenario = scenario }) { Replaces = replaces };
    }

    public OwnRun StartOn(RunRegistry registry, ClusterChoice cluster)
    {
        var started = Start(registry, cluster);
        registry.Stop(Replaces);
        return started;
    }

    private OwnRun Start(RunRegistry registry, ClusterChoice cluster)
    {
        if (Engine == Engine.Check)
            return registry.Check(new(Protocol, Job.Scenario, exhaustive: true), Job);
        var options = Job.Run.ToOptions();
        var declaration = new Declaration(Protocol, Job.Scenario);
        cluster.Validate(declaration, options);
        return Rehearsal.Run(declaration) is { } failed
            ? registry.Failed(declaration, options, failed)
            : registry.Run(declaration, options, Job.Required, replaces: Replaces);
    }

    private static Job With(Job job, Engine engine, string key, JsonElement value, IProtocolDefinition protocol)
    {
        var own = SettingTable.Of(engine).Find(key);
        var row = own ?? SettingTable.All.OrderBy(each => PageLimits.BarTo(each) is not null).Find(key) ?? throw Invalid(key);
        if (PageLimits.BarTo(row) is { } why)
            throw new BadInputException($"the page does not take {row.Name}, as {why}; use {row.Flag} on the command line");

        // One form has the fields of both engines, and sends them all.
        return own is not null && ItemsOf(row, value, key, protocol) is [_, ..] items ? row.Set(job, items) : job;
    }

    private static string[] ItemsOf(Setting row, JsonElement value, string key, IProtocolDefinition protocol)
    {
        if (row.Notation.Form == ValueForm.List && value.ValueKind == JsonValueKind.Array)
            return [.. value.EnumerateArray().Select(item => TextOf(item, key))];
        if (row.Notation.Form == ValueForm.List && value.ValueKind == JsonValueKind.Object)
            return Pairs(value, key);
        var text = TextOf(value, key);
        if (string.IsNullOrWhiteSpace(text))
            return [];
        if (row.Notation.Form == ValueForm.File)
            return new NamedText($"pasted-{row.Name}", text).Items;

        // A protocol may have given a name to something with an ampersand in it.
        var items = row.Notation.Split(text);
        return items.Length > 1 && protocol.StandsAlone && row.Suggestions?.Invoke(new(protocol, new())).Contains(text) == true
            ? [text]
            : items;
    }

    /// <summary>An object as items of the form <c>key=value</c>.</summary>
    private static string[] Pairs(JsonElement value, string key) =>
        value.ValueKind == JsonValueKind.Object
            ? [.. value.Deserialize<Dictionary<string, JsonElement>>()!.Select(pair => $"{pair.Key}={TextOf(pair.Value, key)}")]
            : throw Invalid(key);

    private static string TextOf(JsonElement value, string key) =>
        value.ValueKind switch
        {
            JsonValueKind.Array or JsonValueKind.Object => throw Invalid(key),
            JsonValueKind.Null => "",
            JsonValueKind.String => value.Deserialize<string>()!,
            _ => value.GetRawText(),
        };

    private static JsonException Invalid(string key) => new(null, $"$.{key}", null, null);
}
