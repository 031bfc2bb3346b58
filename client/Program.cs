using System.Runtime.InteropServices;
using Doorway.Client;

// The first signal asks for the report so far; a second one ends the process as usual.
using var interrupt = new CancellationTokenSource();
void OnSignal(PosixSignalContext signal)
{
    signal.Cancel = !interrupt.IsCancellationRequested;
    interrupt.Cancel();
}

using var ctrlC = PosixSignalRegistration.Create(PosixSignal.SIGINT, OnSignal);
using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, OnSignal);
return await CommandLine.Run(args, Terminal.OfConsole(), interrupt.Token);
