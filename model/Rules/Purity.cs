using System.Diagnostics;
using System.Reflection;
using System.Security.Cryptography;

namespace Doorway.Model;

/// <summary>
/// A process must depend on the results of its steps and on nothing else. Replays show some breaches of that, but not all, so the
/// compiled code is read for the usual ones as well.
/// </summary>
internal sealed class Purity
{
    private const string UseARegister = "processes may share state only through registers";

    /// <summary>Static fields that cannot be assigned, but whose contents could change.</summary>
    private readonly List<(Use Use, long[] Contents)> statics = [];

    /// <exception cref="ProtocolException">The code mentions something that it must not.</exception>
    public Purity(Instance instance)
    {
        var type = instance.Protocol.Type;
        var uses = CompiledCode.UsesFrom([.. type.GetConstructors(), .. CompiledCode.EntryPoints(type)]).ToList();
        foreach (var use in uses)
        {
            if (Objection(use.Member) is { } objection)
                throw new ProtocolException(use.Site, objection);
            if (
                use.Member is FieldInfo field
                && IsUsersStatic(field)
                && !field.DeclaringType!.ContainsGenericParameters
                && !statics.Exists(known => known.Use.Member == field)
            )
                statics.Add((use, Contents(use)));
        }

        CallbackRules.Require(instance, uses);
    }

    public void RequireStaticsUnchanged()
    {
        foreach (var (use, contents) in statics)
        {
            if (!ByContent.Comparer.Equals(contents, Contents(use)))
                throw new ProtocolException(
                    use.Site,
                    $"changes the contents of the static field '{Fingerprint.NameOf((FieldInfo)use.Member)}': {UseARegister}"
                );
        }
    }

    private static long[] Contents(Use use)
    {
        try
        {
            return new Fingerprint().Of([((FieldInfo)use.Member).GetValue(null)], default);
        }
        catch (ProtocolException)
        {
            throw new ProtocolException(
                use.Site,
                $"uses the static field '{Fingerprint.NameOf((FieldInfo)use.Member)}', which cannot be compared: {UseARegister}"
            );
        }
    }

    // The compiler keeps lambdas and constant data in static fields of its own.
    private static bool IsUsersStatic(FieldInfo field) =>
        field.IsStatic
        && CompiledCode.IsProtocolCode(field.DeclaringType)
        && !field.Name.StartsWith("<>", StringComparison.Ordinal)
        && !field.DeclaringType!.Name.StartsWith('<');

    private static string? Objection(MemberInfo member)
    {
        if (member is FieldInfo field)
            return IsUsersStatic(field) && !field.IsInitOnly
                ? $"uses the static field '{Fingerprint.NameOf(field)}', which can change: {UseARegister}; "
                    + "a constant must be const or readonly"
                : null;
        var (type, name) = (member.DeclaringType!, member.Name.Replace("get_", ""));
        if (type.Namespace?.StartsWith("System", StringComparison.Ordinal) != true)
            return null;
        var used = member is ConstructorInfo ? $"new {type.Name}()" : $"{type.PlainName()}.{name}";
        return type.PlainName() switch
        {
            nameof(DateTime) or nameof(DateTimeOffset) when name is "Now" or "UtcNow" or "Today" => Clock(),
            nameof(Stopwatch) or nameof(TimeProvider) => Clock(),
            nameof(Environment) when name.StartsWith("TickCount", StringComparison.Ordinal) => Clock(),
            nameof(Random) when name == "Shared" || member is ConstructorInfo constructor && constructor.GetParameters().Length == 0 =>
                Chance(),
            nameof(RandomNumberGenerator) => Chance(),
            nameof(Guid) when name is "NewGuid" or "CreateVersion7" => Chance(),
            nameof(Task)
            or nameof(ValueTask)
            or nameof(Thread)
            or nameof(ThreadPool)
            or nameof(Parallel)
            or nameof(SemaphoreSlim)
            or nameof(SpinWait) =>
                $"uses {used}: a process has no thread, and may await only register accesses, choices and other routines",
            _ => null,
        };

        string Clock() => $"reads a clock ({used}), so it would behave differently on replay";
        string Chance() => $"uses {used}, so it would behave differently on replay; await Coin() or Choose(n)";
    }
}
