namespace Doorway.Model;

public sealed partial class Setup
{
    private const int MostRegisters = 100_000;

    /// <summary>One register. Without an <paramref name="owner"/>, any process may write it.</summary>
    public Register<T> Register<T>(string name, Domain<T> domain, Initial<T> initial, RegisterKind kind, int? owner = null) =>
        Declare(() => new Register<T>(Add(Family(name, domain, initial, kind, 1), initial, _ => null, _ => owner)[0]));

    /// <summary>A register for each process, which only that process writes.</summary>
    public RegisterArray<T> PerProcess<T>(string name, Domain<T> domain, Initial<T> initial, RegisterKind kind) =>
        Array(name, N, domain, initial, kind, process => process);

    /// <summary>
    /// <paramref name="length"/> registers. <paramref name="owner"/> maps an index to its writer; without it, anyone may write.
    /// </summary>
    public RegisterArray<T> Array<T>(
        string name,
        int length,
        Domain<T> domain,
        Initial<T> initial,
        RegisterKind kind,
        Func<int, int>? owner = null
    ) => Declare(() => new RegisterArray<T>(Add(Family(name, domain, initial, kind, length), initial, k => $"{k}", k => owner?.Invoke(k))));

    /// <summary>A register for each of <paramref name="keys"/>.</summary>
    public RegisterMap<TKey, T> Map<TKey, T>(
        string name,
        IEnumerable<TKey> keys,
        Domain<T> domain,
        Initial<T> initial,
        RegisterKind kind,
        Func<TKey, int>? owner = null
    )
        where TKey : notnull =>
        Declare(() =>
        {
            var all = keys.Distinct().Take(MostRegisters + 1).ToArray();
            var family = Family(name, domain, initial, kind, all.Length);
            return new RegisterMap<TKey, T>(
                all,
                Add(family, initial, k => $"{all[k]}".Trim('(', ')').Replace(" ", ""), k => owner?.Invoke(all[k]))
            );
        });

    /// <summary>
    /// <paramref name="columns"/> registers for each round, without end. <paramref name="owner"/> maps a column to its writer.
    /// </summary>
    public RegisterSeries<T> Series<T>(
        string name,
        int columns,
        Domain<T> domain,
        T initial,
        RegisterKind kind,
        Func<int, int>? owner = null
    ) =>
        Declare(() =>
        {
            var family = Family(name, domain, initial, kind, columns) with { IsSeries = true };
            return new RegisterSeries<T>(Add<T>(family, initial, k => $"{k}", k => owner?.Invoke(k)));
        });

    /// <summary>
    /// A counter for each process, with which an endless workload keeps one side from running far ahead. These are no part of
    /// the algorithm, so they stay atomic whatever kind the user asks for.
    /// </summary>
    public RegisterArray<int> Pace() =>
        Declare(() =>
        {
            var family = Family("pace", Domain.Naturals, 0, RegisterKind.Atomic, N) with
            {
                Kind = RegisterKind.Atomic,
                IsScaffolding = true,
            };
            return new RegisterArray<int>(Add<int>(family, 0, k => $"{k}", k => k));
        });

    private RegisterFamily Family<T>(string name, Domain<T> domain, Initial<T> initial, RegisterKind kind, int width)
    {
        name = prefix + name;
        RequireNew(name, builder.Families.Select(family => family.Name), "register");
        if (width < 1 || width > MostRegisters - builder.Registers.Count)
            throw ProtocolException.Here(
                $"{name} has {width:N0} registers; a family needs at least one, and a protocol can have {MostRegisters:N0}"
            );
        kind = builder.Scenario.KindOf(name, kind);
        if (builder.Medium.DelaysWrites)
            kind = RegisterKind.Atomic;
        return new(name, domain, kind, builder.Registers.Count, width) { StartsByDefault = !initial.IsStated };
    }

    private DeclaredRegister[] Add<T>(RegisterFamily family, Initial<T> initial, Func<int, string?> index, Func<int, int?> owner)
    {
        long? InitialOf(int k) =>
            initial.IsAny ? null
            : initial.ByIndex is { } byIndex ? Encode($"{family.Name}[{index(k)}]", (Domain<T>)family.Domain, byIndex(k))
            : Encode(family.Name, (Domain<T>)family.Domain, initial.Value);
        var slots = Enumerable
            .Range(0, family.Width)
            .Select(k => new DeclaredRegister(family.First + k, family, index(k), owner(k)) { Initial = InitialOf(k) })
            .ToArray();
        if (slots.FirstOrDefault(register => register.Owner < 0 || register.Owner >= N) is { } stray)
            throw ProtocolException.Here($"{stray.Name()} belongs to process {stray.Owner}, but processes run from 0 to {N - 1}");
        if (slots.DistinctBy(register => register.Index).Count() < slots.Length)
            throw ProtocolException.Here($"two keys of {family.Name} print alike, so a trace could not tell them apart");
        if (nodeSize is not null)
            slots = System.Array.ConvertAll(slots, slot => new DeclaredRegister(slot.Id, family, slot.Index, null)
            {
                Initial = slot.Initial,
            });
        builder.Families.Add(family);
        builder.Registers.AddRange(slots);
        return slots;
    }
}
