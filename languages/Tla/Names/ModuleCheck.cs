namespace Doorway.Languages.Tla;

/// <summary>
/// Holds every module to the rules that TLC's front end has, also where no formula of the configuration leads: names are defined, once,
/// and used with the right arguments and at the right level. This part checks units.
/// </summary>
internal sealed partial class ModuleCheck(ModuleFiles files, Warnings warnings)
{
    private readonly Dictionary<string, Symbols> exported = [];

    public void Run()
    {
        if (files.Misnamed is { } module)
            throw module.Place.Error($"the module {module.Name} must be in a file named {module.Name}.tla; rename one of the two");
        ExportsOf(files.Root.Name);
    }

    private static Symbol Native(int arity) => new(SymbolKind.Definition, default, arity == Builtins.Many ? null : new int[arity]);

    private static string Origin(Symbol symbol) => symbol.Place.File is null ? "by a standard module" : $"at {symbol.Place.Site}";

    private static Symbols Introduce(Symbols scope, string name, Symbol symbol)
    {
        if (Builtins.ByModule[""].ContainsKey(name))
            throw symbol.Place.Error($"{name} is part of TLA+, and cannot be defined");
        return scope[name] is { IsUncertain: false } known
            ? throw symbol.Place.Error($"{name} is defined twice: it already has a meaning, given {Origin(known)}; rename one of the two")
            : scope.With(name, symbol);
    }

    private static void RequireKept(Symbols scope)
    {
        if (scope.Names.Where(each => each.Value.Kind == SymbolKind.Promised).ToList() is [var (name, promised), ..])
            throw promised.Place.Error($"{name} is declared RECURSIVE, and never defined");
    }

    private Symbols ExportsOf(string name) =>
        exported.TryGetValue(name, out var known) ? known : exported[name] = Check(files[name], Symbols.None);

    private Symbols Check(Module module, Symbols enclosing)
    {
        Limits.RequireStack(module.Place);
        var isPartial = files.IsPartial(module);
        var exports = Symbols.None with { IsPartial = isPartial };
        foreach (var extended in module.Extends)
            exports = Merge(exports, ExportsOf(extended.Text), extended.Place);
        foreach (var (name, native) in Builtins.ByModule.GetValueOrDefault(module.Name) ?? [])
            exports = exports.With(name, Native(native.Arity));
        var scope = Merge(enclosing, exports, module.Place);
        foreach (var unit in module.Units)
        {
            var before = scope;
            scope = Check(unit, scope);
            if (!unit.IsExported)
                continue;
            if (unit is Instance { Name: "" } instance)
                exports = Merge(exports, Imported(instance, before), unit.Place);
            else if (scope[unit.Name] is { } symbol)
                exports = exports.With(unit.Name, symbol);
        }

        RequireKept(scope);
        return isPartial ? new(exports.Names.SetItems(exports.Names.Select(Uncertain)), IsPartial: true) : exports;

        static KeyValuePair<string, Symbol> Uncertain(KeyValuePair<string, Symbol> each) =>
            new(each.Key, each.Value with { IsUncertain = true });
    }

    /// <summary>Returns the scope after the unit.</summary>
    private Symbols Check(Unit unit, Symbols scope)
    {
        switch (unit)
        {
            case Declared { Keyword: "RECURSIVE" } declared:
                return Introduce(scope, unit.Name, new(SymbolKind.Promised, unit.Place, new int[declared.Arity]));
            case Declared declared:
                var (kind, level) =
                    declared.Keyword == "VARIABLE" ? (SymbolKind.Variable, Level.State) : (SymbolKind.Constant, Level.Constant);
                return Merge(scope, Symbols.None.With(unit.Name, new(kind, unit.Place, new int[declared.Arity], level)), unit.Place);
            case Assumption assumption:
                return LevelOf(assumption.Body, scope) == Level.Constant
                    ? scope
                    : throw unit.Place.Error("an assumption can speak only of constants");
            case Theorem theorem:
                var stated = theorem.Body is null ? Level.Constant : LevelOf(theorem.Body, scope);
                return unit.Name == "" ? scope : Introduce(scope, unit.Name, new(SymbolKind.Definition, unit.Place, [], stated));
            case Submodule submodule:
                return scope.With(unit.Name, new(SymbolKind.Instance, unit.Place, []) { Members = Check(submodule.Module, scope) });
            case Instance { Name: "" } instance:
                return Merge(scope, Imported(instance, scope), unit.Place);
            case Instance instance:
                var members = Imported(instance, Bind(scope, instance.Parameters, unit.Place));
                return Introduce(
                    scope,
                    unit.Name,
                    new(SymbolKind.Instance, unit.Place, new int[instance.Parameters.Length]) { Members = members }
                );
            default:
                return Check((Definition)unit, scope);
        }
    }

    private Symbols Check(Definition definition, Symbols scope)
    {
        int[] arities = [.. definition.Parameters.Select((_, k) => definition.Arities.ElementAtOrDefault(k))];
        var symbol = new Symbol(SymbolKind.Definition, definition.Place, arities);
        var promised = scope[definition.Name] is { Kind: SymbolKind.Promised } declared ? declared : null;
        if (promised is not null && promised.Arities!.Length != arities.Length)
            throw definition.Place.Error(
                $"{definition.Name} was declared RECURSIVE with {Model.Names.Count(promised.Arities.Length, "parameter")}"
            );
        var after = promised is null ? Introduce(scope, definition.Name, symbol) : scope.With(definition.Name, symbol);
        var inner = promised is not null || definition.IsFunction ? after : scope;
        foreach (var (name, arity) in definition.Parameters.Zip(arities))
            inner = Introduce(inner, name, new(SymbolKind.Bound, definition.Place, new int[arity]));
        return after.With(definition.Name, symbol with { Level = LevelOf(definition.Body, inner) });
    }

    /// <summary>The definitions that an instance gives, once it is seen to put something in for each constant and variable.</summary>
    private Symbols Imported(Instance instance, Symbols scope)
    {
        var module = instance.Module.Text;
        var all = scope[Submodule.NameFor(module)]?.Members ?? ExportsOf(module);
        foreach (var (name, given) in instance.With)
        {
            var target = all[name] is { IsParameter: true } found
                ? found
                : throw given.Place.Error($"the module {module} has no constant or variable {name}");
            if (LevelOfArgument(given, target.Arities!.Length, scope) > Level.State)
                throw given.Place.Error($"{name} cannot stand for an action or a temporal formula");
        }

        var parameters = all.Names.Where(each => each.Value.IsParameter).Select(each => each.Key).Order(StringComparer.Ordinal).ToList();
        if (parameters.Find(name => !instance.With.ContainsKey(name) && scope[name] is null) is { } missing && !scope.IsPartial)
            throw instance.Place.Error($"the module {module} needs {missing}, which is not defined here; add WITH {missing} <- ...");

        // A variable may be replaced by a constant, so a definition keeps its level only if that is temporal.
        var definitions = all.Names.RemoveRange(parameters);
        return all with
        {
            Names = definitions.SetItems(
                from each in definitions
                where each.Value.Level is Level.State or Level.Action
                select KeyValuePair.Create(each.Key, each.Value with { Level = Level.Constant })
            ),
        };
    }

    // A name that comes twice from different places keeps its first meaning, with a warning, if the two are of one kind.
    private Symbols Merge(Symbols scope, Symbols added, Place place)
    {
        foreach (var (name, symbol) in added.Names.OrderBy(each => each.Key, StringComparer.Ordinal))
        {
            if (scope[name] is not { } known || known.IsUncertain && symbol.IsParameter)
                scope = scope.With(name, symbol);
            else if (known.Place != symbol.Place && !known.IsUncertain && !symbol.IsUncertain)
            {
                var twice = $"{name} is given a meaning twice, {Origin(known)} and {Origin(symbol)}";
                if (known.Kind != symbol.Kind || known.Arities?.Length != symbol.Arities?.Length)
                    throw place.Error($"{twice}; rename one of the two");
                warnings.Add(symbol.Place.File is null ? place : symbol.Place, $"{twice}; the first counts");
            }
        }

        return scope with
        {
            IsPartial = scope.IsPartial || added.IsPartial,
        };
    }
}
