using System.Collections.Immutable;

namespace Doorway.Languages.Tla;

/// <summary>What a name stands for.</summary>
internal abstract class Meaning;

/// <summary>A variable, a bound name, or a constant's value.</summary>
internal sealed class Known(Term term) : Meaning
{
    public Term Term => term;
}

/// <summary>A constant of the root module. Only the configuration can give it a meaning.</summary>
internal sealed class Constant(Declared declared) : Meaning
{
    public Declared Declared => declared;

    public TlaException Unset() =>
        declared.Place.Error(
            $"the constant {declared.Name} has no value; give it one in the configuration"
                + (declared.Arity == 0 ? $", or with --param {declared.Name}=3" : $", as in {declared.Name} <- Other")
        );
}

internal sealed class Builtin(string name, int arity, Maker make) : Meaning
{
    public string Name => name;

    public int Arity => arity;

    public Maker Make => make;
}

/// <summary>A definition, an argument, or what an instance puts in for a name: an expression, to be read where it was written.</summary>
internal sealed class Written(string name, string[] parameters, Expression body, Scope scope) : Meaning
{
    public string Name => name;

    public string[] Parameters => parameters;

    public Expression Body => body;

    public Scope Scope { get; set; } = scope;

    /// <summary>Null for an argument.</summary>
    public Definition? Source { get; init; }

    /// <summary>Whether it is only an argument, which may also be the name of an operator.</summary>
    public bool IsArgument { get; init; }

    /// <summary>For the variable of an instance, that instance.</summary>
    public object? VariableOf { get; init; }

    /// <summary>Without parameters it is compiled once.</summary>
    public Term? Term { get; set; }
}

/// <summary>An operator that was declared <c>RECURSIVE</c>, or a function that is defined with its argument on the left.</summary>
internal sealed class SelfReferring(Place place) : Meaning
{
    public Place Place => place;

    public Written? Definition { get; set; }

    public Recursive? Compiled { get; set; }
}

/// <summary>The I of <c>I == INSTANCE M</c>.</summary>
internal sealed class Instantiation(Instance unit, Scope scope) : Meaning
{
    public Instance Unit => unit;

    public Scope Scope => scope;

    /// <summary>Kept if it has no parameters.</summary>
    public Scope? Exports { get; set; }
}

/// <summary>A module inside another, with what it can see there.</summary>
internal sealed class Enclosed(Module module, Scope scope) : Meaning
{
    public Module Module => module;

    public Scope Scope => scope;
}

/// <summary>The names that can be used at some point of a module.</summary>
/// <param name="Names">Their meanings.</param>
/// <param name="Instance">Stands for the instance that the module is read as.</param>
/// <param name="Slots">All that the meanings can depend on.</param>
internal sealed record Scope(ImmutableDictionary<string, Meaning> Names, object Instance, ImmutableHashSet<int> Slots)
{
    public static Scope Empty(object instance) => new(ImmutableDictionary<string, Meaning>.Empty, instance, []);

    public Scope With(string name, Meaning meaning) =>
        this with
        {
            Names = Names.SetItem(name, meaning),
            Slots = meaning switch
            {
                Known known => Slots.Union(known.Term.Free),
                Written written => Slots.Union(written.Scope.Slots),
                _ => Slots,
            },
        };

    /// <summary>With parameters that stand for arguments, which were written in <paramref name="caller"/>.</summary>
    public Scope With(Place place, string name, string[] parameters, Expression[] arguments, Scope caller) =>
        parameters.Length == arguments.Length
            ? parameters.Zip(arguments).Aggregate(this, (scope, pair) => scope.With(pair.First, Argument(pair.First, pair.Second, caller)))
            : throw place.Error($"{name} takes {Model.Names.Count(parameters.Length, "argument")}, and has {arguments.Length}");

    public static Written Argument(string name, Expression argument, Scope caller, object? variableOf = null) =>
        argument is Lambda lambda
            ? new(name, lambda.Parameters, lambda.Body, caller)
            : new(name, [], argument, caller) { IsArgument = true, VariableOf = variableOf };
}
