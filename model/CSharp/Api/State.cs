namespace Doorway.Model;

/// <summary>What a protocol's own properties can see between two steps.</summary>
public sealed class State
{
    private readonly Valuation values;

    internal State(Valuation values) => this.values = values;

    /// <summary>The register's stored value. A write that is still open, or on its way, has not changed it.</summary>
    public T Of<T>(Register<T> register) =>
        register.Declared.Family.IsSeries
            ? throw ProtocolException.Here(
                $"an invariant cannot read the series {register.Declared.Family.Name}; mirror the value in a ghost variable"
            )
            : register.Decode(values.Registers[register.Declared.Id]);

    /// <summary>The ghost variable's value.</summary>
    public T Of<T>(Ghost<T> ghost) => ghost.Domain.Decode(values.Ghosts[ghost.Id]);

    /// <summary>Whether <paramref name="label"/> is the one that <paramref name="process"/> marked last. It lasts until the next.</summary>
    public bool At(int process, Label label) => values.IsAt(Known(process), label.Id);

    /// <summary>The section that <paramref name="process"/> is in.</summary>
    public Section SectionOf(int process) => (Section)values.Sections[Known(process)];

    /// <summary>The mode of the process's attempt, from its doorway to the end of its exit. Outside one it is exclusive.</summary>
    public LockMode ModeOf(int process) => values.Shared.Contains(Known(process)) ? LockMode.Shared : LockMode.Exclusive;

    private int Known(int process) =>
        (uint)process < (uint)values.Labels.Length
            ? process
            : throw ProtocolException.Here($"there is no process {process}: they run from 0 to {values.Labels.Length - 1}");
}
