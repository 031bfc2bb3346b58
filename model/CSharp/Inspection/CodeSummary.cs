using System.Collections.Concurrent;
using System.Reflection;
using System.Reflection.Emit;

namespace Doorway.Model;

/// <summary>What a protocol's compiled code shows without being run.</summary>
internal sealed class CodeSummary
{
    private readonly ConcurrentDictionary<FieldInfo, LocalVariable> variables = [];
    private readonly HashSet<(Module, int)> assigned = [];

    /// <exception cref="ProtocolException">The code could end the program that it runs in.</exception>
    public CodeSummary(Type type)
    {
        List<MethodBase> roots = [.. type.GetConstructors(), .. CompiledCode.EntryPoints(type)];

        // A static field brings in the code that initializes it, which may use further ones. A static constructor runs at any use of its type.
        for (var known = 0; known < roots.Count; )
        {
            known = roots.Count;
            Uses = CompiledCode.UsesFrom(roots);
            foreach (var use in Uses)
                if (
                    (PurityWatch.IsUsersStatic(use.Member) || HasStaticConstructor(use.Member?.DeclaringType))
                    && use.Member!.DeclaringType!.TypeInitializer is { } initializer
                    && !roots.Contains(initializer)
                )
                    roots.Add(initializer);
        }

        Forbidden = Uses.FindAll(use => ForbiddenCalls.WhyForbidden(use) is not null);
        ComparesTexts = Uses.Exists(TextComparisons.AsksIdentity);
        SeesLayout = Distinctions.CanSeeLayout(Uses);
        foreach (var use in Uses)
        {
            if (ForbiddenCalls.WhyFatal(use) is { } reason)
                throw new ProtocolException(use.Site, reason);
            if (SideEffects.Assigns(use))
                assigned.Add(use.Key);
            if (use.Member is not MethodBase method)
                continue;
            HasDoubtfulFunctions |= (use.Code == OpCodes.Ldftn || use.Code == OpCodes.Ldvirtftn) && SideEffects.MayChangeState(method);
        }
    }

    public List<MemberUse> Uses { get; } = [];

    /// <summary>The uses for which every engine refuses the code.</summary>
    public List<MemberUse> Forbidden { get; }

    /// <summary>Whether some lambda or method group might change state, so that callbacks are worth watching.</summary>
    public bool HasDoubtfulFunctions { get; }

    /// <inheritdoc cref="Distinctions.SeesLayout"/>
    public bool SeesLayout { get; }

    /// <inheritdoc cref="Distinctions.ComparesTexts"/>
    public bool ComparesTexts { get; }

    /// <summary>Whether code that runs after construction may store into the field.</summary>
    public bool IsAssigned(FieldInfo field) => assigned.Contains(CompiledCode.KeyOf(field));

    /// <summary>A number counts by its magnitude, and a collection or a text by all that it holds.</summary>
    public Dictionary<LocalVariable, double> SizesOf(IEnumerable<object?> roots)
    {
        Dictionary<LocalVariable, double> sizes = [];
        foreach (var (value, field) in new Fingerprint { IsLenient = true }.Parts(roots))
        {
            if (field is null || field.Name.StartsWith("<>", StringComparison.Ordinal))
                continue;
            var size = value switch
            {
                string text => text.Length,
                Array array => array.Length + array.Cast<object>().Sum(Magnitude),
                _ => Magnitude(value),
            };
            var variable = variables.GetOrAdd(field, each => new(Fingerprint.NameOf(each), LineOf(each)));
            sizes[variable] = sizes.GetValueOrDefault(variable) + 1 + size;
        }

        return sizes;
    }

    private static bool HasStaticConstructor(Type? type) =>
        CompiledCode.IsProtocolCode(type) && !type!.Attributes.HasFlag(TypeAttributes.BeforeFieldInit);

    private static double Magnitude(object? value) =>
        value is IConvertible number && number.GetTypeCode() is >= TypeCode.SByte and <= TypeCode.Decimal
            ? Math.Abs(number.ToDouble(null))
            : 0;

    // This prefers a line that both reads and writes the field, as an increment does.
    private Site LineOf(FieldInfo field) =>
        Uses.Where(use => use.Member is FieldInfo && use.Key == CompiledCode.KeyOf(field))
            .GroupBy(
                use => use.Site,
                (site, uses) =>
                    (
                        Site: site,
                        Rank: (uses.Any(use => use.Code != OpCodes.Stfld) ? 2 : 0) + (uses.Any(use => use.Code == OpCodes.Stfld) ? 1 : 0)
                    )
            )
            .OrderByDescending(line => line.Rank)
            .FirstOrDefault()
            .Site;
}
