using System.Reflection;

namespace Doorway.Model;

/// <summary>What the protocol objects of one declaration have in common. The first fills it in.</summary>
internal sealed class SharedSetup(DeclarationBuilder builder, CodeSummary summary, Assembly assembly)
{
    /// <summary>That of the protocol's class.</summary>
    public Assembly Assembly => assembly;

    public DeclarationBuilder Builder => builder;

    /// <summary>The handles in the order of declaration. Every later protocol object gets the same ones.</summary>
    public List<object> Handles { get; } = [];

    /// <summary>What the protocol's code can tell apart. Its constants are complete once the protocol has been declared.</summary>
    public Distinctions Distinctions { get; } = Distinctions.Of(summary, new());

    /// <summary>The variables that invariants, surveys and a specification can see, or null if the protocol has none of those.</summary>
    public CapturedVariables? Captures { get; set; }

    /// <summary>Whether the constructor has asked for its process's number.</summary>
    public bool UsesProcess { get; set; }

    /// <summary>Whether the constructor that declares has returned.</summary>
    public bool IsComplete { get; set; }

    public void RequireCapturesUnchanged() => Captures!.RequireUnchanged();

    /// <summary>An invariant or a survey, as a monitor calls it.</summary>
    public Func<Valuation, T> OverValuations<T>(Func<State, T> function) =>
        valuation =>
        {
            var result = function(new(valuation));
            RequireCapturesUnchanged();
            return result;
        };

    public IEnumerable<int> LabelsHeldBy(Delegate function) =>
        new CapturedVariables(summary, [function], Distinctions with { Constants = new() })
            .Handles.OfType<Label>()
            .Select(label => label.Id);
}
