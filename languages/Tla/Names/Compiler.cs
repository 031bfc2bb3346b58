namespace Doorway.Languages.Tla;

/// <summary>An expression with the names that it can see.</summary>
internal readonly record struct Closure(Expression Expression, Scope Scope);

/// <summary>Turns expressions into terms. A definition is put in at each use, with its arguments by name, as TLA+ means it.</summary>
internal sealed class Compiler(Linker linker, Numbering numbering)
{
    private static readonly string[] TemporalOperators = ["[]", "<>", "~>", "WF_", "SF_"];

    /// <summary>The variables of the root module that some variable of an instance already stands for.</summary>
    private readonly HashSet<(object Instance, Term Variable)> substituted = [];
    private int depth;

    /// <summary>By assignment, what <c>self</c> stands for where it is written.</summary>
    public Dictionary<Term, Term> Selves { get; } = [];

    public Term Compile(Closure closure) => Compile(closure.Expression, closure.Scope);

    /// <summary>One step from the use of a name, or from a <c>LET</c>, to what it stands for. Null if there is none to take.</summary>
    public Closure? Unfold(Closure closure)
    {
        var (expression, scope) = closure;
        numbering.Count(1, expression.Place);
        if (expression is Let let)
            return new(let.Body, let.Units.Aggregate(scope, (inner, unit) => Linker.Define(unit, inner)));
        if (expression is not Application use || IsSpecial(use.Name))
            return expression is Application { Name: @"/\" or @"\/", Arguments: [var only] } ? new(only, scope) : null;
        return linker.Resolve(use, scope) is Written { VariableOf: null } written ? Applied(written, use, scope) : null;
    }

    /// <summary>Gives the names of a bound the parts of <paramref name="whole"/>.</summary>
    public static Scope Bind(Bound bound, Term whole, Scope scope) =>
        bound
            .Names.Index()
            .Aggregate(scope, (inner, each) => inner.With(each.Item, new Known(bound.IsTuple ? Part(whole, each.Index) : whole)));

    /// <summary>The term of a number or a string.</summary>
    public Literal Literal(Expression literal) =>
        new(
            literal.Place,
            literal switch
            {
                TextLiteral text => numbering.Words.String(text.Text),
                NumberLiteral { Digits: ['\\', var radix, .. var digits] }
                    when digits.TrimStart('0').Length <= (radix is 'b' or 'B' ? 31 : 7) => Integer.Of(
                    Convert.ToInt32(
                        digits,
                        radix is 'b' or 'B' ? 2
                            : radix is 'o' or 'O' ? 8
                            : 16
                    )
                ),
                NumberLiteral { Digits: var digits } => int.TryParse(digits, out var number)
                    ? Integer.Of(number)
                    : throw literal.Place.Error($"{digits} is not supported: numbers are integers of 32 bits"),
                _ => throw new ArgumentException("no literal", nameof(literal)),
            }
        );

    private static bool IsSpecial(string name) =>
        name is "ENABLED" or "-+->" or @"\cdot" or @"/\" or @"\/" || TemporalOperators.Contains(name);

    private static Term Part(Term tuple, int index) =>
        Fold(new Selection(tuple.Place, tuple, [new Literal(tuple.Place, Integer.Of(index + 1))]));

    private static Term Fold(Term term) => term.IsConstant && term is not (Tla.Literal or Folded) ? new Folded(term) : term;

    // An argument that is the name of an operator takes the arguments of the use with it.
    private static Closure Applied(Written written, Application use, Scope scope)
    {
        if (!written.IsArgument || use.Arguments is [] || written.Body is not Application { Arguments: [] } name)
            return new(written.Body, written.Scope.With(use.Place, use.Name, written.Parameters, use.Arguments, scope));
        var passed = use.Arguments.Select((_, k) => $"argument {k + 1}").ToArray();
        return new(
            name with
            {
                Arguments = [.. passed.Select(each => new Application(use.Place, each, []))],
            },
            written.Scope.With(use.Place, use.Name, passed, use.Arguments, scope)
        );
    }

    private Term Compile(Expression expression, Scope scope)
    {
        numbering.Count(1, expression.Place);
        Limits.RequireStack(expression.Place);
        depth++;
        if (depth > 2 * Limits.Depth)
            throw expression.Place.Error($"with its definitions put in, this is nested more than {Limits.Depth} deep");
        try
        {
            return Fold(
                expression switch
                {
                    Application use => Apply(use, scope),
                    Binder binder => Range(binder, scope),
                    Except except => new Amendment(
                        except.Place,
                        Compile(except.Function, scope),
                        [.. except.Updates.Select(each => Update(each.Path, each.Value, scope))]
                    ),
                    Let let => Within(let, Unfold(new(expression, scope))!.Value),
                    Lambda => throw expression.Place.Error("a LAMBDA can only be the argument of an operator that takes an operator"),
                    _ => Literal(expression),
                }
            );
        }
        finally
        {
            depth--;
        }
    }

    private Term Within(Let let, Closure body)
    {
        var term = Compile(body);
        var used = let.Units.Select(unit => (body.Scope.Names[unit.Name] as Written)?.Term).OfType<Term>();
        return
            term.Level == Level.Action
            || term.Level == Level.State && (term.Core is Formula or Naming || term.Walk().OfType<Assertion>().Any())
            ? new Naming([.. used], term)
            : term;
    }

    private Term[] All(Expression[] expressions, Scope scope) => Array.ConvertAll(expressions, each => Compile(each, scope));

    private Term Apply(Application use, Scope scope)
    {
        var (place, name, arguments, _) = use;
        if (TemporalOperators.Contains(name))
            return new Unevaluable(place, $"{name} makes a temporal formula, which cannot stand here", Level.Temporal);
        if (name is "-+->" or @"\cdot")
            throw place.Error($"{name} is not supported");
        if (name == "ENABLED" && arguments is [var action])
            return new Enabled(place, Compile(action, scope), scope.Instance);
        if (use is { IsSublist: true, Arguments.Length: > 1 })
            return Conjunction.OfSublist(place, All(arguments, scope));
        return linker.Resolve(use, scope) switch
        {
            Builtin builtin when builtin.Arity == arguments.Length || builtin.Arity == Builtins.Many => NotingSelf(
                builtin.Make(place, All(arguments, scope)),
                scope
            ),
            Known known when arguments is [] || known.Term is Literal => known.Term,
            Written { Parameters: [] } written when arguments is [] => written.Term ??= Shared(written),
            Written written => Compile(Applied(written, use, scope)),
            SelfReferring self when Recursion(self) is var callee && callee.Parameters.Length == arguments.Length => new Call(
                place,
                callee,
                All(arguments, scope)
            ),
            Constant constant => throw constant.Unset(),
            Instantiation => throw place.Error($"{name} is an instance; name one of its definitions, as in {name}!Spec"),
            _ => throw place.Error($"{name} does not take {Model.Names.Count(arguments.Length, "argument")}"),
        };
    }

    private Term NotingSelf(Term term, Scope scope)
    {
        const string Self = "self";
        if (term is Assignment or Pick && scope.Names.GetValueOrDefault(Self) is Known or Written { Parameters: [] })
            Selves[term] = Compile(new Application(term.Place, Self, []), scope);
        return term;
    }

    private Term Shared(Written written)
    {
        var term = Compile(written.Body, written.Scope);
        if (term.Level <= Level.State && term is not (Tla.Literal or Folded or Slot or Target or Cached))
            term = new Cached(term, (numbering.Caches += 2) - 2);
        return written.VariableOf is not { } instance || term is Variable && substituted.Add((instance, term))
            ? term
            : new Alias(term, instance, numbering.Aliases++);
    }

    private Recursive Recursion(SelfReferring self)
    {
        if (self.Compiled is { } known)
            return known;
        var written = self.Definition ?? throw self.Place.Error("this is declared RECURSIVE, and never defined");
        var slots = Array.ConvertAll(written.Parameters, _ => new Slot(self.Place, numbering.Slots++));
        var callee = self.Compiled = new(written.Name, [.. slots.Select(slot => slot.Index)], [.. written.Scope.Slots]);
        var body = Compile(
            written.Body,
            written.Parameters.Zip(slots).Aggregate(written.Scope, (scope, each) => scope.With(each.First, new Known(each.Second)))
        );
        if (body.Level > Level.State)
            throw self.Place.Error($"{written.Name} is recursive and has a prime or a temporal operator, which is not supported");
        if (
            !body.Walk()
                .Any(term =>
                    term is Target or Assertion or Enabled or Printing { Level: Level.State }
                    || term is Call { Callee.Body: null } call && !ReferenceEquals(call.Callee, callee)
                )
        )
            callee.Level = Level.Constant;
        callee.Body = body;
        return callee;
    }

    private Update Update(Expression[] path, Expression value, Scope scope)
    {
        var old = new Slot(value.Place, numbering.Slots++);
        var term = Compile(value, scope.With("@", new Known(old)));
        return new(All(path, scope), term.Free.Contains(old.Index) ? old.Index : null, term);
    }

    private Term Range(Binder binder, Scope scope)
    {
        var (place, kind, bounds, _) = binder;
        if (kind is @"\AA" or @"\EE")
            throw place.Error($"{kind} is not supported");
        if (Array.Find(bounds, bound => bound.Set is null) is { } unbounded)
            return new Unevaluable(
                place,
                $"{unbounded.Names[0]} ranges over no set, so this {kind} has no value; give its definition one in the configuration"
            );

        // Nested quantifiers may use each other's names. The other forms range over one product.
        var isQuantifier = kind is @"\A" or @"\E";
        var slot = new Slot(place, numbering.Slots++);
        var sets = All([.. bounds.Take(isQuantifier ? 1 : bounds.Length).Select(bound => bound.Set!)], scope);
        var inner =
            sets.Length == 1
                ? Bind(bounds[0], slot, scope)
                : bounds.Index().Aggregate(scope, (outer, each) => Bind(each.Item, Part(slot, each.Index), outer));
        var body = Compile(sets.Length < bounds.Length ? binder with { Bounds = bounds[1..] } : binder.Body, inner);
        var set = sets is [var only] ? only : Fold(SetTerms.Product(place, sets));
        return kind switch
        {
            @"\A" => new ForAll(place, slot.Index, set, body),
            @"\E" => new Exists(place, slot.Index, set, body, numbering.Phrase(bounds[0].Pattern)),
            "CHOOSE" => new Choose(place, slot.Index, set, body),
            Forms.Filter => new Filter(place, slot.Index, set, body),
            Forms.Map => new Map(place, slot.Index, set, body),
            _ => new FunctionOf(place, slot.Index, set, body),
        };
    }
}
