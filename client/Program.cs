using System.Runtime.InteropServices;
using Doorway.Client;
using Doorway.Languages;

// Not with silos, whose code every later start would then load.
if (
    args is ["check" or "simulate" or "judge", ..]
    && !Array.Exists(args, word => word.Split('=', ':')[0] is "--isolate" or "--redis" or "--listen")
)
    StartProfile.Begin(args[0]);

// These last long, and are often ended by force.
if (args is ["run" or "experiment" or "dashboard", ..] || args.Contains("--isolate") || args.Contains("--listen"))
    DebuggerEndpoints.Remove();

// The first signal asks for the report so far; a second one ends the process as usual. A terminal that closes may hang up twice.
using var interrupt = new CancellationTokenSource();
void OnSignal(PosixSignalContext signal)
{
    signal.Cancel = !interrupt.IsCancellationRequested || signal.Signal == PosixSignal.SIGHUP;
    interrupt.Cancel();
}

using var ctrlC = PosixSignalRegistration.Create(PosixSignal.SIGINT, OnSignal);
using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, OnSignal);
using var hangUp = PosixSignalRegistration.Create(PosixSignal.SIGHUP, OnSignal);
var terminal = Terminal.OfConsole();
var status = await CommandLine.Run(args, terminal, interrupt.Token);
StartProfile.End(keep: status != ExitStatus.BadInput && !args.Contains("--help"));
return terminal.HasLostMessages ? ExitStatus.BadInput : status;
