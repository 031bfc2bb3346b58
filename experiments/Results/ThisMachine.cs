using System.Runtime.InteropServices;

namespace Doorway.Experiments;

/// <summary>The shares of the processors' time that went to the tool and its silos, and to anything else, during a run.</summary>
internal sealed record MachineLoad(double Own, double Others);

/// <summary>What the figures were measured on, and how busy that was.</summary>
internal static class ThisMachine
{
    public static string Description { get; } =
        $"{Names.Count(Environment.ProcessorCount, "core")}{(ProcessorName() is { } name ? $" of {name}" : "")}, "
        + $"{GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / (double)(1 << 30):0} GiB, {RuntimeInformation.OSDescription}, "
        + $"{RuntimeInformation.FrameworkDescription}, Doorway {typeof(ThisMachine).Assembly.GetName().Version!.ToString(3)}";

    /// <summary>Does some work, and says how busy the machine was meanwhile. Only Linux tells that.</summary>
    public static async Task<(T Result, MachineLoad? Load)> Watch<T>(Func<Task<T>> work)
    {
        var before = ReadTicks();
        var result = await work();
        if (before is not { } from || ReadTicks() is not { } to || to.All <= from.All)
            return (result, null);
        double Share(long ticks) => Math.Round(Math.Clamp((double)ticks / (to.All - from.All), 0, 1), 2);
        return (result, new(Share(to.Own - from.Own), Share(to.Busy - from.Busy - (to.Own - from.Own))));
    }

    private static string? ProcessorName() =>
        Read("/proc/cpuinfo")
            ?.Split('\n')
            .FirstOrDefault(line => line.StartsWith("model name", StringComparison.Ordinal))
            ?.Split(':', 2)[^1]
            .Trim();

    // The fields are those of proc(5). What a hypervisor has stolen counts as busy.
    private static (long All, long Busy, long Own)? ReadTicks()
    {
        if (
            Read("/proc/stat")?.Split('\n')[0].Split(' ', StringSplitOptions.RemoveEmptyEntries)
            is not ["cpu", _, _, _, var idle, var waiting, _, _, _, ..] fields
        )
            return null;
        var all = fields[1..9].Sum(long.Parse);
        var own = Directory
            .EnumerateDirectories("/proc")
            .Select(Path.GetFileName)
            .Where(id => id!.All(char.IsAsciiDigit))
            .Sum(id => TicksIfOwn(id!));
        return (all, all - long.Parse(idle) - long.Parse(waiting), own);
    }

    // The times of a process include those of its children that have ended, so a silo that is killed stays counted.
    private static long TicksIfOwn(string id) =>
        Read($"/proc/{id}/stat")?.Split(") ")[^1].Split(' ') is { Length: >= 15 } fields
        && $"{Environment.ProcessId}" is var self
        && (id == self || fields[1] == self)
            ? fields[11..15].Sum(long.Parse)
            : 0;

    private static string? Read(string path)
    {
        try
        {
            return OperatingSystem.IsLinux() ? File.ReadAllText(path) : null;
        }
        catch (Exception thrown) when (thrown is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }
}
