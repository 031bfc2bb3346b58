namespace Doorway.Languages.Tla;

/// <summary>A PlusCal algorithm as it is written, with its macros put in. Its expressions are left as tokens.</summary>
/// <param name="Variables">The global ones.</param>
/// <param name="Definitions">What its <c>define</c> has.</param>
/// <param name="Procedures">In the order written.</param>
/// <param name="Processes">Likewise. An algorithm without any has one here, with no name and no value.</param>
internal sealed record Algorithm(List<Introduction> Variables, Token[] Definitions, List<CodeUnit> Procedures, List<CodeUnit> Processes)
{
    /// <summary>The variable in which the translation keeps each process's label.</summary>
    public const string Counter = "pc";

    public bool IsSequential => Processes is [{ Self: null }];
}

/// <summary>A name with <c>=</c> or <c>\in</c>, and what follows that. A variable that is given no value has none.</summary>
internal sealed record Introduction(Token Name, string Sign, Token[] Value);

/// <summary>A process or a procedure.</summary>
internal sealed record CodeUnit(Token Name, List<Introduction> Parameters, List<Introduction> Variables, List<Statement> Body)
{
    /// <summary>For a process, its value or its set of them.</summary>
    public Introduction? Self { get; init; }

    /// <summary>WF_, SF_ or null.</summary>
    public string? Fairness { get; init; }
}

/// <summary>
/// The <paramref name="Keyword"/> of an assignment is <c>:=</c>, and its expressions are the two sides of each part in turn. Those of a
/// <c>with</c> are its name, its sign and its value, and those of a <c>call</c> the procedure and the arguments.
/// </summary>
internal sealed record Statement(Place Place, string Keyword, Token[][] Expressions, params List<Statement>[] Blocks)
{
    public Token? Label { get; init; }

    /// <summary>Whether a + or a - after its label changes the fairness of its step.</summary>
    public bool HasOwnFairness { get; init; }

    public IEnumerable<Statement> AndInner() => Blocks.SelectMany(block => block).SelectMany(inner => inner.AndInner()).Prepend(this);
}
