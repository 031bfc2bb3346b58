using System.Collections.Concurrent;

namespace Doorway.Languages.Tla;

/// <summary>A TLA+ module, with or without a PlusCal algorithm, as a protocol. What it declares depends on the scenario, which can set its constants.</summary>
internal sealed class TlaProtocol : IProtocolDefinition, IPurityWatch
{
    /// <summary>A silo may be asked for any number of instances.</summary>
    private const int MostKept = 16;

    private readonly ModuleFiles files;
    private readonly string[] warnings;
    private readonly string? ownConfig;
    private readonly ConcurrentDictionary<string, Lazy<Plan>> plans = [];
    private Scenario scenario = new();
    private Plan? prepared;

    private TlaProtocol(string path, ProtocolOrigin origin)
    {
        files = new(path);
        Origin = origin;
        Name = Path.GetFileNameWithoutExtension(path);
        warnings = [.. files.Translations.Values.SelectMany(each => each.Warnings)];
        HasAssertions = files.Words.Any(word =>
            word is { Kind: TokenKind.Name, Text: "Assert" } && files.Texts.ContainsKey(word.Place.File!)
        );
        var config = Path.ChangeExtension(path, ".cfg");
        ownConfig = File.Exists(config) ? ModuleFiles.ReadText(config, "the configuration") : null;
        Code = Digest.Of(string.Join('\0', files.Texts.Values.Append(ownConfig)));
    }

    public string Name { get; }

    public ProtocolOrigin? Origin { get; }

    public string Code { get; }

    public ProtocolAttribute About =>
        new(Name)
        {
            Summary = files.HasTranslation ? "A PlusCal algorithm" : "A TLA+ specification",
            Processes = Ready.Specification.Actors.Count,
        };

    public bool IsLock => scenario.Reading?.Critical is not null;

    public bool HasAssertions { get; }

    // A step that waits, chooses or makes several accesses is an atomic block, and which steps do so shows only as they are taken.
    public bool HasBlocks => true;

    // An expression need have no meaning for a value that its variable never has.
    public bool CanBeTabulatedAhead => false;

    public bool StandsAlone => ownConfig is not null;

    public bool MayOverflowStack => false;

    public IReadOnlyDictionary<string, string> Sources => files.Texts;

    public Site DeclaredAt => files.Root.Place.Site;

    // Coverage goes by labels.
    public IEnumerable<Site> AccessSites => [];

    public IEnumerable<Site> WriteSites => Ready.WriteSites;

    /// <summary>The first algorithm that has no translation, or null.</summary>
    private Translation? Untranslated => files.Translations.Values.FirstOrDefault(each => each.IsMissing);

    private Plan Ready => prepared ??= Prepare();

    public static bool IsModule(string path) => Path.GetExtension(path).Equals(".tla", StringComparison.OrdinalIgnoreCase);

    /// <summary>
    /// If it <paramref name="mayBeOther"/>, plain TLA+ that cannot be run as it stands is taken for a module that another uses, and gives null.
    /// </summary>
    public static TlaProtocol? Load(string path, ProtocolOrigin origin, bool mayBeOther = false) =>
        TlaException.Translating(() =>
        {
            var protocol = new TlaProtocol(path, origin);
            if (protocol.Untranslated is { } algorithm && !protocol.files.DeclaresVariables)
                throw algorithm.Refusal();
            return !mayBeOther || protocol.files.HasTranslation || protocol.StandsAlone && protocol.CanBePrepared() ? protocol : null;
        });

    public IProtocolDefinition Under(Scenario scenario)
    {
        var shaped = (TlaProtocol)MemberwiseClone();
        (shaped.scenario, shaped.prepared) = (scenario, null);
        var count = shaped.Ready.Specification.Actors.Count;
        return (scenario.Processes ?? count) == count
            ? shaped
            : throw new BadInputException(
                $"with these constants {Name} has {Names.Count(count, "process", "processes")}, not {scenario.Processes}; set a constant, as in --param N=3"
            );
    }

    public ProcessFactory Declare(DeclarationBuilder builder)
    {
        var algorithm = TlaException.Translating(() => new DeclaredAlgorithm(Ready, builder, Notes(Ready.Specification.Configuration)));
        builder.Formal = algorithm;
        return (declaration, id) => AlgorithmProcess.Spawn(declaration, id, algorithm);
    }

    // Nothing in TLA+ can have a side effect.
    public IPurityWatch WatchPurity() => this;

    void IPurityWatch.AfterStep() { }

    void IPurityWatch.RequireNothingShared() { }

    private IEnumerable<string> Notes(Configuration configuration)
    {
        foreach (var warning in warnings)
            yield return $"warning: {warning}";
        if ((scenario.Reading?.Config ?? ownConfig) is null && files.DeclaresVariables)
            yield return $"there is no {Name}.cfg, so the specification is Spec, and it has no invariants; name another with --config";
        foreach (var (keyword, consequence) in Configuration.Unused)
            if (configuration.All(keyword).Count > 0)
                yield return $"{keyword} is not used, {consequence}";
    }

    private bool CanBePrepared()
    {
        try
        {
            return Ready.Cells.Count > 0;
        }
        catch (ProtocolException)
        {
            return false;
        }
    }

    private Plan Prepare()
    {
        var given = scenario.Reading?.Config ?? ownConfig;
        var name = scenario.Reading?.ConfigName ?? $"{Name}.cfg";
        var text = given ?? (files.DeclaresVariables ? "SPECIFICATION Spec" : "");
        var parameters = scenario.Parameters;
        if (plans.Count > MostKept)
            plans.Clear();
        Plan Build()
        {
            try
            {
                return new(new(files, new(name, text), parameters, scenario.Edition));
            }
            catch (TlaException) when (Untranslated is { } algorithm && !files.HasTranslation)
            {
                throw algorithm.Refusal();
            }
            catch (TlaException thrown) when (given is null && thrown.Place.File == name)
            {
                throw files.Root.Place.Error(
                    $"there is no {name}, so the specification must be Spec, but {thrown.Message}; write one, or name one with --config"
                );
            }
        }

        var prefix = $"{scenario.Edition}\0{name}\0{text}\0";

        // A trace names every constant, also those that it left as they were.
        var alike = plans.FirstOrDefault(each =>
            each.Key == prefix
            && each.Value.IsValueCreated
            && parameters.All(given =>
                each.Value.Value.Specification.Integers.TryGetValue(given.Key, out var value) && value == given.Value
            )
        );
        return (
            alike.Value
            ?? plans.GetOrAdd(prefix + string.Join(',', parameters.OrderBy(each => each.Key, StringComparer.Ordinal)), _ =>
                new(() => TlaException.Translating(Build))
            )
        ).Value;
    }
}
