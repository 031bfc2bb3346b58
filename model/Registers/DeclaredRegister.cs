namespace Doorway.Model;

/// <summary>One declared register, or one column of a series. Without an owner, any process may write it.</summary>
internal sealed record DeclaredRegister(int Id, RegisterFamily Family, string? Index, int? Owner)
{
    /// <summary>The code that it starts with, or null for any.</summary>
    public long? Initial { get; init; }

    public RegisterRules Rules { get; } = new(Family.Kind, Family.Domain.Size, Owner is null);

    public bool MayBeWrittenBy(int process) => (Owner ?? process) == process;

    public string Name(int round = 0) =>
        Family.IsSeries ? $"{Family.Name}[{round},{Index}]"
        : Index is null ? Family.Name
        : $"{Family.Name}[{Index}]";

    public string Format(long code, Edition edition = Edition.Current) =>
        Rules.Admits(code) ? Family.Domain.Format(code, edition) : $"#{code}";
}

/// <summary>All that a register's behaviour depends on.</summary>
internal readonly record struct RegisterRules(RegisterKind Kind, long Size, bool SeveralWriters)
{
    /// <summary>Overlapping regular writes may land in either order, so landing is a step of its own.</summary>
    public bool StoresSeparately => Kind == RegisterKind.Regular && SeveralWriters;

    /// <summary>Whether a search can try every value.</summary>
    public bool IsEnumerable => Size <= Domain.EnumerableSize;

    /// <summary>Whether the code is that of a value of the domain.</summary>
    public bool Admits(long code) => code >= 0 && code < Size;
}
