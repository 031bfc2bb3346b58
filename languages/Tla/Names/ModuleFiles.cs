namespace Doorway.Languages.Tla;

/// <summary>
/// A module and all that it extends or instantiates. They come from its own folder or are built in. This is the only place where a
/// module's text leads to a file, and a module's name can hold no path.
/// </summary>
internal sealed class ModuleFiles
{
    /// <summary>Proofs are not read, so of these only what they extend matters.</summary>
    private static readonly Dictionary<string, string> ForProofs = new()
    {
        ["TLAPS"] = "",
        ["NaturalsInduction"] = "Integers",
        ["WellFoundedInduction"] = "Integers",
        ["FunctionTheorems"] = "Integers, Functions",
        ["FiniteSetTheorems"] = "Integers, FiniteSets, Sequences, Functions",
        ["SequenceTheorems"] = "Integers, Sequences, Functions",
        ["SequencesExtTheorems"] = "Integers, Sequences, SequencesExt, Functions",
        ["BagsTheorems"] = "Integers, Bags",
        ["FiniteSetsExtTheorems"] = "Integers, FiniteSets, FiniteSetsExt, Functions",
        ["FoldsTheorems"] = "Integers, Folds",
    };

    /// <summary>TLC's modules that speak of its own runs, or of real numbers. One may be extended, as long as nothing of it is needed.</summary>
    private static readonly Dictionary<string, string> Hollow = new()
    {
        ["Reals"] = "Integers",
        ["TLCExt"] = "",
        ["Json"] = "",
        ["Randomization"] = "",
        ["Toolbox"] = "",
    };

    private readonly string folder;
    private readonly Dictionary<string, Module> modules = [];
    private readonly List<string> reading = [];
    private readonly string rootFile;

    public ModuleFiles(string path)
    {
        folder = Path.GetDirectoryName(path) ?? "";
        rootFile = Path.GetFileName(path);
        Root = Read(rootFile);
        Translations = Texts.ToDictionary(file => file.Key, file => new Translation(file.Key, file.Value));
    }

    public Module Root { get; }

    /// <summary>The user's files, by name, with the root first.</summary>
    public OrderedDictionary<string, string> Texts { get; } = [];

    /// <summary>By the name of each of those.</summary>
    public Dictionary<string, Translation> Translations { get; }

    public bool HasTranslation => Translations.Values.Any(each => each.Exists);

    public IEnumerable<Token> Words => modules.Values.SelectMany(module => module.Words);

    public Module this[string name] => modules[name];

    public bool DeclaresVariables => modules.Values.Any(module => module.Units.Exists(unit => unit is Declared { Keyword: "VARIABLE" }));

    /// <summary>The translation that a place lies in, or null.</summary>
    public Translation? TranslationAt(Place place) =>
        Translations.GetValueOrDefault(place.File ?? "") is { } translation && translation.Covers(place.Line) ? translation : null;

    /// <summary>A module whose file has another name, or null.</summary>
    public Module? Misnamed => modules.FirstOrDefault(each => each.Key != each.Value.Name).Value;

    public bool Has(string name) => modules.ContainsKey(name);

    /// <summary>Whether a module is built in, and has only some of the names that the real one has.</summary>
    public bool IsPartial(Module module) =>
        !Texts.ContainsKey(module.Place.File!) && !Builtins.ByModule.ContainsKey(module.Name) && module.Name is not ("Bags" or "TLAPS");

    public static string ReadText(string path, string what) =>
        TextFile.ReadAll(path, what, Limits.FileBytes).Replace("\r\n", "\n").Replace('\r', '\n');

    private Module Read(string file)
    {
        var text = Texts[file] = ReadText(Path.Combine(folder, file), "the module");
        var module = Parser.Parse(file, text);
        return Add(module, Path.GetFileNameWithoutExtension(file));
    }

    private Module Add(Module module, string name)
    {
        if (modules.Count == Limits.Modules)
            throw module.Place.Error($"there are more than {Limits.Modules} modules, which is the limit");
        modules[name] = module;
        reading.Add(name);
        foreach (var used in module.Extends.Concat(module.Instantiated))
            Require(used);
        reading.Remove(name);
        return module;
    }

    // The standard modules go before a file of their name, as parts of them are not written in TLA+.
    private void Require(Token use)
    {
        var (name, file) = (use.Text, $"{use.Text}.tla");
        if (reading.Contains(name))
            throw use.Place.Error($"the module {name} extends or instantiates itself");
        if (modules.ContainsKey(name))
            return;
        if (!Builtins.ByModule.ContainsKey(name) && !ForProofs.ContainsKey(name) && File.Exists(Path.Combine(folder, file)))
            Read(file);
        else if (!Builtins.ByModule.ContainsKey(name) && Parser.ParseLater(rootFile, Texts[rootFile], name) is { } later)
            Add(later, name);
        else if ((ForProofs.GetValueOrDefault(name) ?? Hollow.GetValueOrDefault(name)) is { } extended)
            Add(Parser.Parse(file, $"---- MODULE {name} ---- {(extended == "" ? "" : "EXTENDS")} {extended} ===="), name);
        else if (TextFile.Embedded(typeof(ModuleFiles).Assembly, file) is { } text)
            Add(Parser.Parse(file, text), name);
        else
            throw use.Place.Error($"the module {name} is not built in, and there is no {file} beside this one");
    }
}
