namespace Doorway.Model;

/// <summary>Something to look at after every step, so that a search can list the values that it takes.</summary>
internal sealed record Survey(string Name, Func<Valuation, object?> Value);
