namespace Doorway.Languages.Tla;

// This part checks expressions. The level that it finds is a lower bound, as it takes parameters for constants.
internal sealed partial class ModuleCheck
{
    /// <summary>By name, the arity of the operators that are not looked up when a formula is compiled.</summary>
    private static readonly Dictionary<string, int> Keywords = new()
    {
        ["ENABLED"] = 1,
        ["[]"] = 1,
        ["<>"] = 1,
        ["~>"] = 2,
        ["-+->"] = 2,
        [@"\cdot"] = 2,
        ["WF_"] = 2,
        ["SF_"] = 2,
    };

    private static Level Highest(IEnumerable<Level> levels) => levels.DefaultIfEmpty().Max();

    private static Symbols Bind(Symbols scope, IEnumerable<string> names, Place place) =>
        names.Aggregate(scope, (inner, name) => Introduce(inner, name, new(SymbolKind.Bound, place, [])));

    private static Symbol? OfLanguage(string name) =>
        Keywords.TryGetValue(name, out var arity) ? Native(arity)
        : Builtins.ByModule[""].TryGetValue(name, out var builtin) ? Native(builtin.Arity)
        : null;

    private static Level LevelOfLanguage(Application use, Level[] levels)
    {
        var highest = Highest(levels);
        if (
            use.Name is Forms.Record or Forms.Records
            && use.Arguments.Chunk(2).CountBy(pair => ((TextLiteral)pair[0]).Text).Any(field => field.Value > 1)
        )
            throw use.Place.Error("this record has a field twice");
        return use.Name switch
        {
            "'" or "UNCHANGED" when highest > Level.State => throw use.Place.Error("an action cannot be primed"),
            "'" or "UNCHANGED" => highest == Level.State ? Level.Action : highest,
            "ENABLED" or Forms.Box or Forms.Angle or "WF_" or "SF_" when highest == Level.Temporal => throw use.Place.Error(
                "a temporal formula cannot stand in an action"
            ),
            "ENABLED" => Level.State,
            "[]" or "<>" or "~>" when highest == Level.Action && !MayBeUnder(use.Name, use.Arguments[0]) => throw use.Place.Error(
                "in a temporal formula an action can only stand as [][A]_v or <><<A>>_v"
            ),
            "[]" or "<>" or "~>" or "-+->" or "WF_" or "SF_" => Level.Temporal,
            _ => highest,
        };
    }

    // What a name stands for is seen only when the formula is compiled.
    private static bool MayBeUnder(string temporal, Expression action) =>
        (temporal, action) is ("[]", Application { Name: Forms.Box }) or ("<>", Application { Name: Forms.Angle })
        || temporal != "~>" && (action is not Application use || OfLanguage(use.Name) is null);

    private Level LevelOf(Expression expression, Symbols scope)
    {
        Limits.RequireStack(expression.Place);
        switch (expression)
        {
            case Application use:
                return LevelOf(use, scope);
            case Binder binder:
                var sets = Highest(binder.Bounds.Select(bound => bound.Set).OfType<Expression>().Select(set => LevelOf(set, scope)));
                var body = LevelOf(binder.Body, Bind(scope, binder.Bounds.SelectMany(bound => bound.Names), binder.Place));
                return Highest([sets, body]);
            case Let let:
                var inner = let.Units.Aggregate(scope, (before, unit) => Check(unit, before));
                RequireKept(
                    Symbols.None with
                    {
                        Names = Symbols.None.Names.SetItems(let.Units.Select(unit => KeyValuePair.Create(unit.Name, inner[unit.Name]!))),
                    }
                );
                return LevelOf(let.Body, inner);
            case Except except:
                var withOld = scope.With("@", new(SymbolKind.Bound, except.Place, []));
                return Highest([
                    LevelOf(except.Function, scope),
                    .. except.Updates.SelectMany(update => update.Path).Select(key => LevelOf(key, scope)),
                    .. except.Updates.Select(update => LevelOf(update.Value, withOld)),
                ]);
            case Lambda:
                throw expression.Place.Error("a LAMBDA can only be the argument of an operator that takes an operator");
            default:
                return Level.Constant;
        }
    }

    private Level LevelOf(Application use, Symbols scope)
    {
        var symbol = Find(use, scope);
        var levels = LevelsOfArguments(use, symbol, scope);
        if (symbol is { Kind: SymbolKind.Instance })
            throw use.Place.Error($"{use.Name} is an instance; name one of its definitions, as in {use.Name}!Spec");
        return symbol is null ? Level.Constant
            : symbol.Place.File is null ? LevelOfLanguage(use, levels)
            : symbol.Level;
    }

    private Level[] LevelsOfArguments(Application use, Symbol? symbol, Symbols scope)
    {
        if (symbol?.Arities is { } arities && arities.Length != use.Arguments.Length)
            throw use.Place.Error($"{use.Name} takes {Model.Names.Count(arities.Length, "argument")}, and has {use.Arguments.Length}");
        return
        [
            .. use.Arguments.Select((argument, k) => LevelOfArgument(argument, symbol is null ? null : symbol.Arities?[k] ?? 0, scope)),
        ];
    }

    /// <summary>An argument for a parameter with an <paramref name="arity"/> must be an operator. Null means that this is not known.</summary>
    private Level LevelOfArgument(Expression argument, int? arity, Symbols scope)
    {
        if (arity == 0)
            return LevelOf(argument, scope);
        var (takes, level) = argument switch
        {
            Lambda lambda => (lambda.Parameters.Length, LevelOf(lambda.Body, Bind(scope, lambda.Parameters, lambda.Place))),
            Application { Arguments: [] } name when OfLanguage(name.Name) is not { Arities: null } => (
                Find(name, scope)?.Arities?.Length,
                Level.Constant
            ),
            Application { Arguments: [] } => ((int?)null, Level.Constant),
            _ => (0, LevelOf(argument, scope)),
        };
        return takes is null || arity is null || takes == arity
            ? level
            : throw argument.Place.Error($"this must be an operator that takes {Model.Names.Count(arity.Value, "argument")}");
    }

    /// <summary>Null for a part of a definition, and for a name that may be in the part of a module that is not built in.</summary>
    private Symbol? Find(Application use, Symbols scope)
    {
        var among = scope;
        if (use.Instance is { } prefix)
        {
            if (Find(prefix, scope) is not { Members: { } members } instance || use.Name == Forms.Subexpression)
                return null;
            LevelsOfArguments(prefix, instance, scope);
            among = members;
        }

        if ((among[use.Name] ?? OfLanguage(use.Name)) is { } symbol)
            return symbol;
        if (use.Name == "@")
            throw use.Place.Error("@ has a meaning only in the new value of an EXCEPT");
        if (!among.IsPartial)
            throw Linker.Unknown(use);
        warnings.Add(
            use.Place,
            $"{use.Name} is not defined, unless it is in a part of a module that is not built in; nothing that is judged needs it"
        );
        return null;
    }
}
