using Doorway.Silo;

namespace Doorway.Client;

internal sealed class SiloCommand : Verb
{
    private readonly ConnectionOptions settings;

    public SiloCommand()
        : base("silo", "Be one silo of a cluster whose membership is in Redis.", "silo --redis localhost:6379 --protocols ./protocols")
    {
        settings = new(this, "The cluster's Redis, such as localhost:6379.");
        settings.Add("--name", "NAME", "What reports call this silo. [default: host and port]");
        settings.Add("--listen", "IP", "The address to listen on for silos and tools, or * for all. [default: 127.0.0.1]");
        settings.Add("--advertise", "IP", "The address at which others reach this silo, if that is another.");
        settings.Add("--port", "N", "The port for other silos. [default: a free one]");
        settings.Add("--gateway-port", "N", "The port for tools. [default: a free one]");
        settings.Add("--urls", "URL", "Where to serve /health/live, /health/ready and /metrics. [default: a free port on 127.0.0.1]");
        settings.Add("--protocols", "FOLDER", "Load the .cs files, .tla files and assemblies in this folder and below it.");
        settings.AddSwitch("--allow-faults", "Let any run on the cluster kill or pause this silo. Something else must start it again.");
    }

    public override async Task<int> Run(ParseResult args, Terminal terminal, CancellationToken interrupt)
    {
        try
        {
            var end = await SiloServer.Run(settings.Read(args), terminal.Error, interrupt);
            return end == SiloEnd.DeclaredDead ? ExitStatus.DeclaredDead : 0;
        }
        catch (OperationCanceledException) when (interrupt.IsCancellationRequested)
        {
            // It was still waiting for Redis.
            return 0;
        }
    }
}
