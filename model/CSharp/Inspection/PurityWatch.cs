using System.Reflection;

namespace Doorway.Model;

/// <summary>
/// A process must depend on the results of its steps and on nothing else. Replays show some breaches of that, but not all, so the
/// compiled code is read for what is forbidden, and static fields are watched.
/// </summary>
internal sealed class PurityWatch : IPurityWatch
{
    private const string UseARegister = "processes may share state only through registers";

    /// <summary>How much of the static fields' contents is compared for each step, on average.</summary>
    private const int WordsPerStep = 100;

    /// <summary>Static fields that are never assigned, but whose contents could change.</summary>
    private readonly List<(MemberUse Use, long[] Contents)> statics = [];
    private readonly Distinctions distinctions;
    private readonly long words;
    private long credit;

    /// <exception cref="ProtocolException">The code mentions something that it must not.</exception>
    public PurityWatch(IProtocolDefinition protocol, CodeSummary summary, ConstantObjects constants)
    {
        if (summary.Forbidden.MinBy(use => use.Site is { File: not null } site ? site.Line : int.MaxValue) is { } first)
            throw new ProtocolException(first.Site, ForbiddenCalls.WhyForbidden(first)!);

        // With each object known by reference, it shows if two that are alike change places.
        distinctions = Distinctions.Of(summary, constants);
        using var scope = RunningCode.Enter(protocol);
        foreach (var use in summary.Uses)
        {
            if (!IsUsersStatic(use.Member) || use.In is ConstructorInfo { IsStatic: true } || use.Member is not FieldInfo field)
                continue;
            if (summary.IsAssigned(field))
                throw new ProtocolException(
                    use.Site,
                    $"uses the static field '{Fingerprint.NameOf(field)}', which can change: {UseARegister}; a constant must be const or readonly"
                );
            if (field.DeclaringType!.ContainsGenericParameters || statics.Exists(known => known.Use.Member == field))
                continue;
            statics.Add((use, Contents(use)));
            words += statics[^1].Contents.Length;
        }
    }

    // The compiler keeps lambdas and constant data in static fields of its own.
    public static bool IsUsersStatic(MemberInfo? member) =>
        member is FieldInfo { IsStatic: true } field
        && CompiledCode.IsProtocolCode(field.DeclaringType)
        && !field.Name.StartsWith("<>", StringComparison.Ordinal)
        && !field.DeclaringType!.Name.StartsWith('<');

    /// <summary>Compares small static fields after every step, and large ones now and then.</summary>
    public void AfterStep()
    {
        credit += WordsPerStep;
        if (credit < words)
            return;
        credit = 0;
        RequireNothingShared();
    }

    public void RequireNothingShared()
    {
        foreach (var (use, contents) in statics)
        {
            if (!ContentComparer.Comparer.Equals(contents, Contents(use)))
                throw new ProtocolException(
                    use.Site,
                    $"changes the contents of the static field '{Fingerprint.NameOf((FieldInfo)use.Member!)}': {UseARegister}"
                );
        }
    }

    private long[] Contents(MemberUse use)
    {
        var field = (FieldInfo)use.Member!;
        var value = ConstantObjects.ValueOf(field);
        try
        {
            return new Fingerprint { Distinctions = distinctions }.Of([value], default);
        }
        catch (ProtocolException)
        {
            throw new ProtocolException(
                use.Site,
                $"uses the static field '{Fingerprint.NameOf(field)}', which cannot be compared: {UseARegister}"
            );
        }
    }
}
