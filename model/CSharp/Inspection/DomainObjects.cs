namespace Doorway.Model;

/// <summary>
/// The objects that a declaration's domains hand out. Every process, in every execution, is given the very same ones. So code can
/// know them by reference, and a change to one would reach the others past all registers.
/// </summary>
internal sealed class DomainObjects
{
    private readonly IProtocolDefinition protocol;
    private readonly Distinctions distinctions;
    private readonly List<(string Owner, object Source, long[] Contents)> watched = [];

    /// <summary>Adds the objects to the constants of <paramref name="distinctions"/>.</summary>
    public DomainObjects(DeclarationBuilder builder, CodeSummary summary, Distinctions distinctions)
    {
        protocol = builder.Definition;
        this.distinctions = distinctions;
        var sources = DomainsOf(builder)
            .SelectMany(each => each.Domain.Sources, (each, source) => (each.Owner, Source: source))
            .DistinctBy(each => each.Source, ReferenceEqualityComparer.Instance)
            .ToList();
        distinctions.Constants.AddAll(sources.Select(each => each.Source));
        foreach (var (owner, source) in sources)
            if (MayChange(source, summary))
                watched.Add((owner, source, Spell(source)));
    }

    /// <summary>False where the code shows that there is nothing to watch.</summary>
    public bool CanChange => watched.Count > 0;

    /// <summary>Such a change outlasts its execution, and so ends the engine's work at once.</summary>
    public void RequireUnchanged()
    {
        foreach (var (owner, source, contents) in watched)
            if (!ContentComparer.Comparer.Equals(contents, Spell(source)))
                throw new ProtocolException(
                    protocol.DeclaredAt,
                    $"the protocol changes an object of the domain of {owner}: all processes are given the same objects, "
                        + "and may share state only through registers; make them immutable, and keep what changes in a register of its own"
                );
    }

    private static IEnumerable<(string Owner, Domain Domain)> DomainsOf(DeclarationBuilder builder) =>
        [
            .. builder.Families.Select(family => (family.Name, family.Domain)),
            .. builder.Ghosts.Select(ghost => (ghost.Name, ghost.Domain)),
            .. builder.OperationsById.Select(operation => (operation.Name, operation.Argument)),
            .. builder.OperationsById.Select(operation => (operation.Name, operation.Result)),
        ];

    private static bool MayChange(object source, CodeSummary summary) =>
        source is Array listed
            && listed.OfType<object>().Any(value => value.GetType() != typeof(object) && !SideEffects.IsInert(value.GetType()))
        || new Fingerprint { IsLenient = true }
            .Parts([source])
            .Any(part => part.Field is { } field && (summary.IsAssigned(field) || !SideEffects.IsInert(field.FieldType)));

    private long[] Spell(object source) => new Fingerprint { IsLenient = true, Distinctions = distinctions }.Of([source], default);
}
