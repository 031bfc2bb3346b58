using System.Reflection;

namespace Doorway.Model;

/// <summary>
/// The variables that invariants, surveys and a specification can see besides their arguments. These functions belong to a
/// protocol object that never runs, so what they see must stay as the constructor left it: they would miss a process's change
/// to its own copy, and their own change would make a verdict depend on the order of the search.
/// </summary>
internal sealed class CapturedVariables
{
    private readonly Dictionary<(Module, int), MemberUse> mentioned = [];
    private readonly List<Delegate> declared;
    private readonly Distinctions distinctions;
    private readonly long[] original;

    /// <summary>Adds what the functions have captured to the constants of <paramref name="distinctions"/>.</summary>
    public CapturedVariables(CodeSummary summary, List<Delegate> functions, Distinctions distinctions)
    {
        this.distinctions = distinctions;
        declared = functions;

        // The code decides which fields are followed, and the objects behind those decide which code can run.
        List<MethodBase> roots = [];
        for (var known = -1; known < roots.Count; )
        {
            known = roots.Count;
            var uses = CompiledCode.UsesFrom(roots);
            foreach (var use in uses)
                if (use.Member is FieldInfo { IsStatic: false })
                    mentioned.TryAdd(use.Key, use);
            CanChange = false;
            Handles = [];
            foreach (var (value, field) in NewFingerprint().Parts(functions))
            {
                CanChange |= field is not null && (summary.IsAssigned(field) || !SideEffects.IsInert(field.FieldType));
                if (value is IHandle handle && field?.FieldType == value.GetType())
                    Handles.Add(handle);
                foreach (var method in CodeOf(value, uses))
                    if (!roots.Contains(method))
                        roots.Add(method);
            }
        }

        distinctions.Constants.AddAll(functions, NewFingerprint());
        original = Spell(functions);
    }

    /// <summary>False where the code shows that there is nothing to watch.</summary>
    public bool CanChange { get; }

    /// <summary>The handles, such as labels, that the functions hold in variables of their own.</summary>
    public List<IHandle> Handles { get; } = [];

    /// <summary>What one protocol object's functions can see now, or nothing if that cannot change.</summary>
    public long[] Spell(List<Delegate> functions) => CanChange ? NewFingerprint().Of(functions, default) : [];

    /// <summary>
    /// The error, if a process's last step has changed what its functions can see. <paramref name="before"/> is what <see cref="Spell"/>
    /// gave at its start.
    /// </summary>
    public ProtocolException? ChangeByProcess(List<Delegate> functions, long[] before) =>
        Changed(functions, before) is not { } use
            ? null
            : new(
                SiteOf(use),
                $"an invariant or specification reads '{Fingerprint.NameOf((FieldInfo)use.Member!)}', which each process can change for itself; "
                    + "mirror it in a ghost variable, or make it an immutable constant"
            );

    /// <summary>A variable in which two protocol objects' functions see different things, if there is one.</summary>
    public string? Difference(List<Delegate> some, List<Delegate> others) =>
        Changed(some, NewFingerprint().Of(others, default)) is { } use ? Fingerprint.NameOf((FieldInfo)use.Member!) : null;

    /// <summary>Throws if the declared functions have changed what they can see. A monitor calls this after it has called them.</summary>
    public void RequireUnchanged()
    {
        if (CanChange && Changed(declared, original) is { } use)
            throw new ProtocolException(
                SiteOf(use),
                $"an invariant or specification changes '{Fingerprint.NameOf((FieldInfo)use.Member!)}'; "
                    + "it is tried any number of times and in any order, so it may depend only on its arguments"
            );
    }

    private static IEnumerable<MethodBase> CodeOf(object value, List<MemberUse> uses) =>
        value is Delegate function
            ? function.GetInvocationList().Select(each => each.Method)
            : CompiledCode
                .EntryPoints(value.GetType())
                .Where(method =>
                    method.Name.Contains('.')
                    || method.GetBaseDefinition().DeclaringType == typeof(object)
                    || uses.Exists(use => use.IsVirtual && use.Member!.Name == method.Name)
                );

    private Fingerprint NewFingerprint() =>
        new()
        {
            IsLenient = true,
            Distinctions = distinctions,
            Follows = field => mentioned.ContainsKey(CompiledCode.KeyOf(field)),
        };

    private MemberUse? Changed(List<Delegate> functions, long[] before)
    {
        var fingerprint = NewFingerprint();
        var now = fingerprint.Of(functions, default);
        if (ContentComparer.Comparer.Equals(now, before))
            return null;
        return fingerprint.FieldAt(functions, now.AsSpan().CommonPrefixLength(before)) is { } field
            ? mentioned[CompiledCode.KeyOf(field)]
            : mentioned.Values.First();
    }

    // What the compiler writes, such as a record's ToString, has no lines.
    private Site SiteOf(MemberUse use) => use.Site.File is null ? CompiledCode.SiteOf(declared[0].Method, 0) : use.Site;
}
