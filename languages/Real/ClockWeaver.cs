using Mono.Cecil;
using Mono.Cecil.Cil;
using Mono.Cecil.Rocks;

namespace Doorway.Languages;

/// <summary>Makes an assembly read the time of day from the <see cref="WallClock"/>. Timers and stopwatches stay as they are, as they do when a real clock is set.</summary>
internal static class ClockWeaver
{
    private static readonly Dictionary<(string Type, string Getter), string> Replacements = new()
    {
        [(nameof(DateTime), "get_UtcNow")] = nameof(WallClock.DateTimeUtcNow),
        [(nameof(DateTime), "get_Now")] = nameof(WallClock.DateTimeNow),
        [(nameof(DateTimeOffset), "get_UtcNow")] = nameof(WallClock.DateTimeOffsetUtcNow),
        [(nameof(DateTimeOffset), "get_Now")] = nameof(WallClock.DateTimeOffsetNow),
        [(nameof(TimeProvider), "get_System")] = nameof(WallClock.TimeProviderSystem),
    };

    /// <summary>The assembly as it should be loaded, or nothing if it reads no clock.</summary>
    public static byte[] Weave(string path)
    {
        using var resolver = new DefaultAssemblyResolver();
        foreach (var near in new[] { path, typeof(object).Assembly.Location, typeof(WallClock).Assembly.Location })
            resolver.AddSearchDirectory(Path.GetDirectoryName(near));
        using var module = ModuleDefinition.ReadModule(path, new() { AssemblyResolver = resolver, InMemory = true });
        if (!module.GetMemberReferences().Any(member => ReplacementOf(member) is not null))
            return [];
        var instructions = module
            .GetAllTypes()
            .SelectMany(type => type.Methods)
            .Where(method => method.HasBody)
            .SelectMany(method => method.Body.Instructions);
        foreach (var call in instructions.Where(each => each.OpCode == OpCodes.Call))
            if (call.Operand is MemberReference callee && ReplacementOf(callee) is { } name)
                call.Operand = module.ImportReference(typeof(WallClock).GetProperty(name)!.GetMethod);

        // Code that was compiled ahead of time would run in place of the new.
        if (module.Attributes.HasFlag(ModuleAttributes.ILLibrary))
            module.Attributes = ModuleAttributes.ILOnly;
        using var woven = new MemoryStream();
        module.Write(woven);
        return woven.ToArray();
    }

    private static string? ReplacementOf(MemberReference member) =>
        member.DeclaringType is { Namespace: nameof(System) } type ? Replacements.GetValueOrDefault((type.Name, member.Name)) : null;
}
