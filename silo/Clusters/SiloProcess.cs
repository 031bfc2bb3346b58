using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text.Json;
using Doorway.Languages;
using Process = System.Diagnostics.Process;

namespace Doorway.Silo;

/// <summary>An isolated silo, as the tool sees it. It is the tool itself, run as <see cref="IsolatedSilo"/>.</summary>
internal sealed partial class SiloProcess
{
    private readonly TaskCompletionSource joined = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly TaskCompletionSource exited = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly Lock gate = new();
    private Process? running;
    private Stream? input;
    private bool isDoomed;

    /// <summary>Pauses may overlap, and it wakes when the last has ended.</summary>
    private int pauses;

    /// <summary><paramref name="onLine"/> gets what it prints. Without one, its standard output is passed on.</summary>
    public SiloProcess(IsolatedSilo orders, Action<string>? onLine)
    {
        var start = new ProcessStartInfo(DotnetHost.Path, [Path.Combine(AppContext.BaseDirectory, "doorway.dll"), IsolatedSilo.Command])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };

        // The runtime's pipes and socket for debuggers would stay in the temporary folder, as a silo ends by being killed.
        start.Environment.TryAdd("DOTNET_EnableDiagnostics", "0");

        // Linux ties the child to the thread that started it, so that thread lasts as long as the child.
        new Thread(() => Live(start, orders, onLine)) { IsBackground = true, Name = orders.Name }.Start();
    }

    public Task Joined => joined.Task;

    public Task Exited => exited.Task;

    public bool HasExited => exited.Task.IsCompleted;

    /// <summary>Whether it has joined, and has been neither killed nor found to have ended.</summary>
    public bool IsAlive
    {
        get
        {
            lock (gate)
                return Joined.IsCompletedSuccessfully && !isDoomed && running is { HasExited: false };
        }
    }

    public bool IsPaused => pauses > 0;

    public void Kill()
    {
        lock (gate)
        {
            isDoomed = true;
            running?.Kill();
        }
    }

    public async Task Pause(TimeSpan time)
    {
        var (stop, resume) = OperatingSystem.IsLinux() ? (19, 18) : (17, 19);
        lock (gate)
        {
            pauses++;
            Send(stop);
        }

        await Task.Delay(time);
        lock (gate)
        {
            pauses--;
            if (pauses == 0)
                Send(resume);
        }
    }

    /// <summary>A silo keeps nothing that outlasts its cluster, so it is killed, once it has had time to send its telemetry.</summary>
    public async Task Stop(TimeSpan grace)
    {
        lock (gate)
            input?.Close();
        await Retry.Quietly([exited.Task], grace);
        Kill();
        await exited.Task;
    }

    [LibraryImport("libc", EntryPoint = "kill")]
    private static partial int Signal(int process, int signal);

    // Once the child is gone, its id may be somebody else's.
    private void Send(int signal)
    {
        lock (gate)
        {
            if (running is { HasExited: false })
                _ = Signal(running.Id, signal);
        }
    }

    private void Live(ProcessStartInfo start, IsolatedSilo orders, Action<string>? onLine)
    {
        Process? process = null;
        try
        {
            lock (gate)
                running = process = isDoomed ? null : Process.Start(start);
            if (process is null)
                return;
            string? firstError = null;
            process.ErrorDataReceived += (_, error) =>
            {
                firstError ??= error.Data;
                if (error.Data is { } text && Joined.IsCompletedSuccessfully)
                    onLine?.Invoke(text);
            };
            process.BeginErrorReadLine();

            // Not on the command line, where anyone could read the Redis password.
            process.StandardInput.WriteLine(JsonSerializer.Serialize(orders));
            process.StandardInput.Flush();
            lock (gate)
                input = process.StandardInput.BaseStream;
            while (process.StandardOutput.ReadLine() is { } line)
            {
                if (line == IsolatedSilo.Ready)
                    joined.TrySetResult();
                else
                    (onLine ?? Console.WriteLine)(line);
            }

            process.WaitForExit();
            joined.TrySetException(new IOException($"{orders.Name} ended before it joined: {firstError}"));
        }
        catch (Exception thrown) when (thrown is IOException or System.ComponentModel.Win32Exception)
        {
            joined.TrySetException(new IOException($"cannot start {orders.Name}: {thrown.Message}", thrown));
        }
        finally
        {
            lock (gate)
                running = null;
            process?.Dispose();
            exited.SetResult();
        }
    }
}
