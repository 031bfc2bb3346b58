namespace Doorway.Languages.Tla;

/// <summary>An expression as it is written, with no name looked up yet.</summary>
internal abstract record Expression(Place Place);

internal sealed record NumberLiteral(Place Place, string Digits) : Expression(Place);

internal sealed record TextLiteral(Place Place, string Text) : Expression(Place);

/// <summary>A name or an operator with its arguments, or one of the <see cref="Forms"/>. In <c>I!Op</c>, I is the <paramref name="Instance"/>.</summary>
internal sealed record Application(Place Place, string Name, Expression[] Arguments, Application? Instance = null) : Expression(Place)
{
    /// <summary>Whether it is a bulleted conjunction that is itself an item of one, which is how the translator writes <c>||</c>.</summary>
    public bool IsSublist { get; init; }
}

/// <summary>A quantifier, a <c>CHOOSE</c>, or a constructor of sets or functions.</summary>
internal sealed record Binder(Place Place, string Kind, Bound[] Bounds, Expression Body) : Expression(Place);

/// <summary>One name, or a tuple of names, that ranges over a set.</summary>
internal sealed record Bound(string[] Names, bool IsTuple, Expression? Set)
{
    public string Pattern => IsTuple ? $"<<{string.Join(", ", Names)}>>" : Names[0];
}

internal sealed record Lambda(Place Place, string[] Parameters, Expression Body) : Expression(Place);

internal sealed record Let(Place Place, List<Unit> Units, Expression Body) : Expression(Place);

internal sealed record Except(Place Place, Expression Function, (Expression[] Path, Expression Value)[] Updates) : Expression(Place);

/// <summary>Names for what has a syntax of its own. No module can define them.</summary>
internal static class Forms
{
    public const string If = "IF";

    /// <summary>Conditions and values in turn, and then the value of <c>OTHER</c> if there is one.</summary>
    public const string Case = "CASE";
    public const string Set = "{a, b}";
    public const string Tuple = "<<a, b>>";
    public const string Index = "f[x]";

    /// <summary>Fields and values in turn.</summary>
    public const string Record = "[a |-> b]";
    public const string Records = "[a : S]";
    public const string Functions = "[S -> T]";
    public const string Box = "[A]_v";
    public const string Angle = "<<A>>_v";
    public const string Filter = "{x \\in S : P}";
    public const string Map = "{e : x \\in S}";
    public const string Function = "[x \\in S |-> e]";

    /// <summary>A part of a definition or a theorem, such as <c>Op!1</c>. Its one argument is the text after the !.</summary>
    public const string Subexpression = "a subexpression named with !";
}

/// <summary>What a module or a <c>LET</c> is made of.</summary>
internal abstract record Unit(Place Place, string Name)
{
    public bool IsLocal { get; init; }

    /// <summary>Whether a module passes it on. That of a recursive operator is left to its definition.</summary>
    public bool IsExported => !IsLocal && this is not Declared { Keyword: "RECURSIVE" };
}

/// <summary>With <paramref name="IsFunction"/> it was written <c>f[x \in S] == ...</c>, and its body may use f.</summary>
internal sealed record Definition(Place Place, string Name, string[] Parameters, Expression Body, bool IsFunction = false)
    : Unit(Place, Name)
{
    /// <summary>By parameter, how many arguments that takes itself. It may be shorter if the others take none.</summary>
    public int[] Arities { get; init; } = [];
}

/// <summary>Its name may be empty. It has no <paramref name="Body"/> if it is no formula, as an <c>ASSUME ... PROVE</c> is not.</summary>
internal sealed record Theorem(Place Place, string Name, Expression? Body) : Unit(Place, Name);

/// <summary>A module inside another, which sees what that has defined so far. No expression can spell the unit's name.</summary>
internal sealed record Submodule(Module Module) : Unit(Module.Place, NameFor(Module.Name))
{
    public static string NameFor(string module) => $"MODULE {module}";
}

/// <summary>The <paramref name="Keyword"/> is CONSTANT, VARIABLE or RECURSIVE.</summary>
internal sealed record Declared(Place Place, string Name, string Keyword, int Arity) : Unit(Place, Name);

/// <summary>Its name is empty unless it was written <c>I == INSTANCE M</c>.</summary>
internal sealed record Instance(Place Place, string Name, string[] Parameters, Token Module, Dictionary<string, Expression> With)
    : Unit(Place, Name);

internal sealed record Assumption(Place Place, Expression Body) : Unit(Place, "");

/// <summary><paramref name="Words"/> are its names and strings, in order.</summary>
internal sealed record Module(Place Place, string Name, List<Token> Extends, List<Unit> Units, List<Token> Words, List<Token> Instantiated);
