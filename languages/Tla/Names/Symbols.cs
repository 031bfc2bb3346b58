using System.Collections.Immutable;

namespace Doorway.Languages.Tla;

internal enum SymbolKind
{
    Constant,
    Variable,

    /// <summary>Declared <c>RECURSIVE</c>, and not yet defined.</summary>
    Promised,
    Definition,
    Bound,
    Instance,
}

/// <summary>What can be known of a name without evaluating anything.</summary>
/// <param name="Kind">How it came to be.</param>
/// <param name="Place">Where that is written. It has no file if it is an operator that is not written in TLA+.</param>
/// <param name="Arities">By parameter, how many arguments that takes. Null if it takes any number.</param>
/// <param name="Level">It is at least this, whatever its arguments.</param>
internal sealed record Symbol(SymbolKind Kind, Place Place, int[]? Arities, Level Level = Level.Constant)
{
    /// <summary>For an instance or a module inside another, what it has.</summary>
    public Symbols? Members { get; init; }

    /// <summary>Whether it is from a module that is built in only in part, so that the real one may not pass it on.</summary>
    public bool IsUncertain { get; init; }

    public bool IsParameter => Kind is SymbolKind.Constant or SymbolKind.Variable;
}

/// <summary>The names that are visible at some point.</summary>
/// <param name="Names">Those that are known.</param>
/// <param name="IsPartial">Whether there may be more, from a module that is built in only in part.</param>
internal sealed record Symbols(ImmutableDictionary<string, Symbol> Names, bool IsPartial = false)
{
    public static readonly Symbols None = new(ImmutableDictionary<string, Symbol>.Empty);

    public Symbol? this[string name] => Names.GetValueOrDefault(name);

    public Symbols With(string name, Symbol symbol) => this with { Names = Names.SetItem(name, symbol) };
}
