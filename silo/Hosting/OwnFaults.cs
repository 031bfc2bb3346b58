using System.Diagnostics;
using System.Globalization;
using System.Runtime.InteropServices;
using Process = System.Diagnostics.Process;

namespace Doorway.Silo;

/// <summary>What <c>--allow-faults</c> lets a run do to this silo's OS process. Neither gives it a chance to take leave.</summary>
internal sealed partial class OwnFaults(Action<string> say) : ISiloFaults
{
    private const string Shell = "/bin/sh";

    /// <summary>As a shell reports a process that SIGKILL has ended.</summary>
    private const int Killed = 137;

    /// <summary>A stopped process cannot wake itself. The helper outlasts a Ctrl+C, which would otherwise leave the silo stopped for good.</summary>
    private const string PauseScript = """trap '' INT TERM HUP; sleep "$2"; kill -STOP "$1"; sleep "$3"; kill -CONT "$1" """;

    private static bool IsInit => Environment.ProcessId == 1;

    public string? BarTo(InjectionKind kind) =>
        kind switch
        {
            InjectionKind.KillSilo => null,
            not InjectionKind.PauseSilo => "takes only kill-silo and pause-silo",
            _ when OperatingSystem.IsWindows() => "runs on Windows, which lacks SIGSTOP",
            _ when IsInit => "is process 1 of its container, which no signal from within can stop; give the container an init",
            _ => File.Exists(Shell) ? null : $"has no {Shell} to wake it",
        };

    public void Suffer(InjectionKind kind, TimeSpan length)
    {
        say(kind == InjectionKind.KillSilo ? "is killed by a run" : $"is paused by a run, for {Durations.Format(length)}");
        if (kind == InjectionKind.KillSilo)
        {
            new Thread(Die).Start();
            return;
        }

        static string Seconds(TimeSpan time) => time.TotalSeconds.ToString("0.###", CultureInfo.InvariantCulture);
        string[] arguments = ["-c", PauseScript, "pause", $"{Environment.ProcessId}", Seconds(ISiloFaults.Grace), Seconds(length)];
        Process.Start(new ProcessStartInfo(Shell, arguments))?.Dispose();
    }

    [LibraryImport("libc", EntryPoint = "_exit")]
    private static partial void ExitAtOnce(int status);

    // Process 1 is deaf to its own SIGKILL.
    private static void Die()
    {
        Thread.Sleep(ISiloFaults.Grace);
        if (IsInit)
            ExitAtOnce(Killed);
        Process.GetCurrentProcess().Kill();
    }
}
