namespace Doorway.Languages.Tla;

/// <summary>Finds what names stand for: across modules and instances, and with the configuration's replacements.</summary>
internal sealed class Linker
{
    private static readonly Dictionary<string, Dictionary<string, Meaning>> Natives = Builtins.ByModule.ToDictionary(
        module => module.Key,
        module => module.Value.ToDictionary(each => each.Key, each => (Meaning)new Builtin(each.Key, each.Value.Arity, each.Value.Make))
    );

    private readonly ModuleFiles files;
    private readonly Numbering numbering;
    private readonly Dictionary<(Meaning Old, string? Module), Meaning> replacements = [];

    /// <summary>Those that hold for a definition of one module, in every instance of that.</summary>
    private readonly Dictionary<Definition, Meaning> replacedDefinitions = new(ReferenceEqualityComparer.Instance);

    /// <summary>What instances put in for constants and variables. An instance without a name does not pass these on.</summary>
    private readonly HashSet<Meaning> parameters = [];

    public Linker(ModuleFiles files, Numbering numbering)
    {
        (this.files, this.numbering) = (files, numbering);
        Root = Read(files.Root, new(null, null), isWhole: true);
    }

    /// <summary>All that the root module can see.</summary>
    public Scope Root { get; }

    public List<(Assumption Assumption, Scope Scope)> Assumptions { get; } = [];

    public List<Constant> Constants { get; } = [];

    /// <summary>The modules that the root is, or extends.</summary>
    public List<Module> Extended { get; } = [];

    public Meaning Find(Token name) =>
        Root.Names.GetValueOrDefault(name.Text) ?? throw name.Place.Error($"the module {files.Root.Name} has no {name.Text}");

    public bool IsReplaced(Constant constant) => replacements.ContainsKey((constant, null));

    public void Replace(Setting setting, Meaning by)
    {
        var name = setting.Name;
        if (setting.Module is not { } module)
        {
            var old = Find(name);
            if (old is Known or Instantiation)
                throw name.Place.Error($"{name.Text} cannot be replaced, as it is no constant and no definition");
            RequireAlike(name, ArityOf(old), setting.Replacement is null ? null : by);
            replacements[(old, null)] = by;
        }
        else if (!files.Has(module))
            throw name.Place.Error($"{files.Root.Name} uses no module {module}");
        else if (DefinitionIn(files[module], name.Text) is { } definition)
        {
            RequireAlike(name, definition.Parameters.Length, setting.Replacement is null ? null : by);
            replacedDefinitions[definition] = by;
        }
        else
        {
            var native = Natives.Values.Select(each => each.GetValueOrDefault(name.Text)).OfType<Meaning>().FirstOrDefault();
            replacements[(native ?? throw name.Place.Error($"the module {module} defines no {name.Text}"), $"{module}.tla")] = by;
        }
    }

    public Meaning Resolve(Application use, Scope scope)
    {
        if (use.Name == Forms.Subexpression)
            return Subexpression(use, scope);
        var among = use.Instance is null ? scope : ExportsOf(use.Instance, scope);
        var meaning = among.Names.GetValueOrDefault(use.Name) ?? Natives[""].GetValueOrDefault(use.Name) ?? throw Unknown(use);
        for (var left = replacements.Count + replacedDefinitions.Count; ReplacementOf(meaning, use.Place.File) is { } next; left--)
            meaning = left > 0 ? next : throw use.Place.Error($"the configuration replaces {use.Name} in a circle");
        return meaning;
    }

    /// <summary>The scope after some definitions.</summary>
    public static Scope Define(Unit unit, Scope scope)
    {
        switch (unit)
        {
            case Declared:
                return scope.With(unit.Name, new SelfReferring(unit.Place));
            case Instance instance:
                return scope.With(unit.Name, new Instantiation(instance, scope));
            case Submodule submodule:
                return scope.With(unit.Name, new Enclosed(submodule.Module, scope));
            case Theorem theorem:
                return scope.With(unit.Name, new Written(unit.Name, [], theorem.Body!, scope));
        }

        var definition = (Definition)unit;
        var written = new Written(unit.Name, definition.Parameters, definition.Body, scope) { Source = definition };
        var self =
            scope.Names.GetValueOrDefault(unit.Name) is SelfReferring { Definition: null } declared ? declared
            : definition.IsFunction ? new(unit.Place)
            : null;
        if (self is null)
            return scope.With(unit.Name, written);
        self.Definition = written;
        return written.Scope = scope.With(unit.Name, self);
    }

    public static TlaException Unknown(Application use) =>
        use.Place.Error(
            Natives.FirstOrDefault(module => module.Value.ContainsKey(use.Name)).Key is { } module
                ? $"{use.Name} is not defined here; add EXTENDS {module}"
                : $"{use.Name} is not defined here; if it is from a community module, put that file beside this one"
        );

    private static int ArityOf(Meaning meaning) =>
        meaning switch
        {
            Constant constant => constant.Declared.Arity,
            Builtin builtin => builtin.Arity,
            Written written => written.Parameters.Length,
            SelfReferring self => self.Definition?.Parameters.Length ?? 0,
            _ => 0,
        };

    // A value, which has no replacement here, may stand for an operator too, and is then its result for any arguments.
    private static void RequireAlike(Token name, int arity, Meaning? replacement)
    {
        if (
            replacement is not null
            && arity != Builtins.Many
            && ArityOf(replacement) is var other
            && other != arity
            && other != Builtins.Many
        )
            throw name.Place.Error($"{name.Text} takes {Model.Names.Count(arity, "argument")}, and what replaces it takes {other}");
    }

    private Meaning? ReplacementOf(Meaning meaning, string? file) =>
        replacements.GetValueOrDefault((meaning, file))
        ?? replacements.GetValueOrDefault((meaning, null))
        ?? (
            ((meaning as SelfReferring)?.Definition ?? meaning as Written)?.Source is { } source
                ? replacedDefinitions.GetValueOrDefault(source)
                : null
        );

    private Definition? DefinitionIn(Module module, string name) =>
        module.Units.OfType<Definition>().FirstOrDefault(unit => unit.Name == name)
        ?? module.Extends.Select(extended => DefinitionIn(files[extended.Text], name)).FirstOrDefault(found => found is not null);

    // Op!: is all of a definition, and Op!2 its second operand. A chain of infix operators is read as one list, which would number them wrongly.
    private Written Subexpression(Application use, Scope scope)
    {
        var selector = ((TextLiteral)use.Arguments[0]).Text;
        if (use.Instance is { } whole && Resolve(whole, scope) is Written written)
        {
            var inner =
                whole.Name == Forms.Subexpression
                    ? written.Scope
                    : written.Scope.With(whole.Place, whole.Name, written.Parameters, whole.Arguments, scope);
            if (selector == ":")
                return new(whole.Name, [selector], written.Body, inner);
            if (
                written.Body
                    is Application { Name: not (Forms.Case or Forms.Record or Forms.Records), Arguments: [var first, ..] operands } body
                && (operands.Length <= 2 || (body.Place.Line, body.Place.Column).CompareTo((first.Place.Line, first.Place.Column)) < 0)
                && int.TryParse(selector, out var position)
                && position >= 1
                && position <= operands.Length
            )
                return new(whole.Name, [selector], operands[position - 1], inner);
        }

        throw use.Place.Error($"{use.Name} is supported only as Op!: or as the number of an operand");
    }

    private Scope Read(Instance instance, Scope declared, Scope outer) =>
        declared.Names.GetValueOrDefault(Submodule.NameFor(instance.Module.Text)) is Enclosed enclosed
            ? Read(enclosed.Module, new(instance, outer), enclosing: enclosed.Scope)
            : Read(files[instance.Module.Text], new Reading(instance, outer));

    private Scope ExportsOf(Application use, Scope scope)
    {
        if (Resolve(use, scope) is not Instantiation named)
            throw use.Place.Error($"{use.Name} is no instance, and a label cannot name a part of it here");
        var exports = named.Exports
            ?? Read(named.Unit, named.Scope, named.Scope.With(use.Place, use.Name, named.Unit.Parameters, use.Arguments, scope));
        return named.Unit.Parameters is [] ? named.Exports = exports : exports;
    }

    /// <summary>What a module gives to those that use it, or all that it can see itself.</summary>
    private Scope Read(Module module, Reading reading, bool isWhole = false, Scope? enclosing = null)
    {
        if (reading.Exports.TryGetValue(module.Name, out var known))
            return known;
        Limits.RequireStack(module.Place);
        numbering.Count(1 + module.Units.Count, module.Place);
        var exports = Scope.Empty(reading) with { Slots = reading.Outer?.Slots ?? [] };
        foreach (var extended in module.Extends)
            exports = Add(exports, Read(files[extended.Text], reading).Names);
        exports = Add(exports, Natives.GetValueOrDefault(module.Name) ?? []);
        var scope = enclosing is null ? exports : Add(exports, enclosing.Names);
        if (reading.Unit is null)
            Extended.Add(module);
        foreach (var unit in module.Units)
        {
            if (unit is Assumption assumption)
            {
                if (reading.Unit is null)
                    Assumptions.Add((assumption, scope));
                continue;
            }

            // Releases of a community module differ in what they pass on, so a module's own name goes before one that is built in.
            if (scope.Names.GetValueOrDefault(unit.Name) is Written { Source.Place.File: { } file } && !files.Texts.ContainsKey(file))
                (scope, exports) = (
                    scope with
                    {
                        Names = scope.Names.Remove(unit.Name),
                    },
                    exports with
                    {
                        Names = exports.Names.Remove(unit.Name),
                    }
                );

            // A name that is declared again keeps its first meaning, and a theorem is of use only as a named formula.
            if (
                unit is Declared { Keyword: not "RECURSIVE" } && scope.Names.ContainsKey(unit.Name)
                || unit is Theorem { Name: "" } or Theorem { Body: null }
            )
                continue;
            if (unit is Definition && scope.Names.GetValueOrDefault(unit.Name) is Written or Known or Constant)
                throw unit.Place.Error($"{unit.Name} is defined twice");
            var added = unit switch
            {
                Instance { Name: "" } instance => Read(instance, scope, scope)
                    .Names.Where(each => !parameters.Contains(each.Value))
                    .ToList(),
                Declared { Keyword: not "RECURSIVE" } declared => [new(unit.Name, Parameter(declared, reading))],
                _ => [new(unit.Name, Define(unit, scope).Names[unit.Name])],
            };
            scope = Add(scope, added);
            exports = unit.IsExported ? Add(exports, added) : exports;
        }

        return isWhole ? scope : reading.Exports[module.Name] = exports;
    }

    private static Scope Add(Scope scope, IEnumerable<KeyValuePair<string, Meaning>> names) =>
        scope with
        {
            Names = scope.Names.SetItems(names.Where(each => !scope.Names.ContainsKey(each.Key))),
        };

    private Meaning Parameter(Declared declared, Reading reading)
    {
        if (reading is { Unit: { } instance, Outer: { } outer })
        {
            var given = instance.With.GetValueOrDefault(declared.Name) ?? new Application(instance.Place, declared.Name, []);
            var substitute = Scope.Argument(declared.Name, given, outer, declared.Keyword == "VARIABLE" ? reading : null);
            parameters.Add(substitute);
            return substitute;
        }

        if (declared.Keyword == "CONSTANT")
        {
            if (!Constants.Exists(known => known.Declared.Name == declared.Name))
                Constants.Add(new(declared));
            return Constants.Find(known => known.Declared.Name == declared.Name)!;
        }

        if (!numbering.Variables.Contains(declared.Name))
            numbering.Variables.Add(declared.Name);
        return new Known(new Variable(declared.Place, declared.Name, numbering.Variables.IndexOf(declared.Name)));
    }

    /// <summary>Modules as they are read for one <c>INSTANCE</c>, or with none for the root.</summary>
    private sealed class Reading(Instance? unit, Scope? outer)
    {
        public Instance? Unit => unit;

        public Scope? Outer => outer;

        public Dictionary<string, Scope> Exports { get; } = [];
    }
}
