using System.Reflection;
using System.Runtime.CompilerServices;

namespace Doorway.Model;

/// <summary>What a protocol's compiled code does with the model's API.</summary>
internal sealed class ApiUses
{
    private readonly Type type;

    public ApiUses(Type type, CodeSummary summary)
    {
        this.type = type;
        foreach (var use in summary.Uses)
        {
            if (use.Member is not MethodBase method)
                continue;
            var isPlatforms = AssertionListener.IsPlatformsAssertion(method.DeclaringType!.FullName!, method.Name);
            if (isPlatforms)
                AssertionListener.Install();
            HasAssertions |= isPlatforms || method.DeclaringType == typeof(Protocol) && method.Name == nameof(Protocol.Assert);
            HasBlocks |= method.DeclaringType == typeof(Protocol) && method.Name == nameof(Protocol.Atomically);
            HasTimedWaits |= IsTimedWait(method);
            CallsTimeOut |= IsOf(method, typeof(Operation<,>)) && method.Name == nameof(Operation<,>.TimeOut);
            AsksSections |= method.DeclaringType == typeof(State) && method.Name is nameof(State.SectionOf) or nameof(State.ModeOf);
            if (use.Caller is not var (file, line) || !Makes(method, IsAccess))
                continue;
            AccessSites.Add(new(file, line));
            if (Makes(method, IsWrite))
                WriteSites.Add(new(file, line));
        }
    }

    public bool HasAssertions { get; }

    public bool HasBlocks { get; }

    public bool HasTimedWaits { get; }

    public bool CallsTimeOut { get; }

    public bool AsksSections { get; }

    /// <summary>The lines that access a register, send a message, or wait.</summary>
    public HashSet<Site> AccessSites { get; } = [];

    /// <summary>The lines that make a plain write.</summary>
    public HashSet<Site> WriteSites { get; } = [];

    /// <summary>Whether a process might overflow the stack: its plain methods call each other in a circle, with no guard in them.</summary>
    public bool RecursesUnguarded
    {
        get
        {
            var calls = CompiledCode
                .UsesFrom(CompiledCode.EntryPoints(type))
                .FindAll(use => use.Member is MethodBase && CompiledCode.IsProtocolCode(use.Member.DeclaringType));
            calls.RemoveAll(call => CompiledCode.UsesIn(call.In).Exists(use => use.Member?.DeclaringType == typeof(Guard)));
            for (var before = -1; calls.Count != before; )
            {
                before = calls.Count;
                var callers = calls.ConvertAll(call => CompiledCode.KeyOf(call.In)).ToHashSet();
                calls.RemoveAll(call => !callers.Contains(call.Key));
            }

            return calls.Count > 0;
        }
    }

    // A helper that passes on its caller's line makes the access there.
    private static bool Makes(MethodBase method, Func<MethodBase, bool> isAccess) =>
        isAccess(method)
        || CompiledCode.IsProtocolCode(method.DeclaringType)
            && method.GetParameters() is [.., var last]
            && last.IsDefined(typeof(CallerLineNumberAttribute))
            && CompiledCode.UsesFrom([method]).Exists(use => use is { Caller: null, Member: MethodBase called } && isAccess(called));

    private static bool IsWrite(MethodBase method) =>
        IsAccess(method)
        && IsOf(method, typeof(Register<>))
        && method is { Name: nameof(Register<>.Write) or nameof(Register<>.WriteIfChanged) };

    private static bool IsAccess(MethodBase method) =>
        method.DeclaringType is { } owner
        && (
            IsOf(method, typeof(Register<>))
            || owner == typeof(RegisterUpdates)
            || IsOf(method, typeof(Network<>))
            || owner == typeof(Protocol) && method.Name is nameof(Protocol.WaitUntil) or nameof(Protocol.Sleep)
            || owner == typeof(AtomicBlock) && method.Name is not (nameof(AtomicBlock.Await) or nameof(AtomicBlock.Choose))
        );

    private static bool IsOf(MethodBase method, Type generic) =>
        method.DeclaringType is { IsGenericType: true } owner && owner.GetGenericTypeDefinition() == generic;

    private static bool IsTimedWait(MethodBase method) =>
        method.DeclaringType == typeof(Protocol) && method.Name == nameof(Protocol.Sleep)
        || (method.DeclaringType == typeof(Protocol) || IsOf(method, typeof(Register<>)))
            && Array.Exists(method.GetParameters(), each => each.Name == "timeout");
}
