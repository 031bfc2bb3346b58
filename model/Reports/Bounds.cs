using System.Text.Json.Serialization;

namespace Doorway.Model;

/// <summary>What <c>check --bounds</c> finds, over all executions with the given parameters.</summary>
/// <param name="Operations">The cost of each operation.</param>
/// <param name="Surveys">The values that each of the protocol's surveys can take.</param>
/// <param name="Expectations">
/// For a randomized protocol with labels: the cost of finishing the current or next operation, from each combination of labels.
/// </param>
public sealed record Bounds(
    IReadOnlyList<OperationBound> Operations,
    IReadOnlyDictionary<string, IReadOnlyList<string>> Surveys,
    IReadOnlyList<Expectation> Expectations
);

/// <summary>The cost of an operation in register accesses. A write counts once, however many steps it takes.</summary>
/// <param name="Name">The operation, or a lock's doorway, entry (with the doorway) or exit.</param>
/// <param name="Most">The most accesses, or null if there is no bound.</param>
/// <param name="Expected">The expected accesses against the worst scheduler; null without coins, or if there is no bound.</param>
public sealed record OperationBound(
    string Name,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.Never)] long? Most,
    double? Expected
);

/// <summary>The worst-case expected accesses until a process completes an operation.</summary>
/// <param name="Process">The process.</param>
/// <param name="Labels">Where each process is.</param>
/// <param name="Accesses">The expectation, or null if there is no bound.</param>
public sealed record Expectation(int Process, IReadOnlyList<string> Labels, double? Accesses);
