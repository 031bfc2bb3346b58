using Doorway.Grains;
using Doorway.Silo;

namespace Doorway.Client;

/// <summary>The options that choose the cluster of a command.</summary>
internal sealed class ClusterOptions(
    Verb verb,
    string isolateMeaning = "Start each silo as an OS process, so that it can really crash.",
    string redisMeaning = "Use the cluster in this Redis."
)
{
    private readonly Option<string?> silos = verb.Text(
        "--silos",
        "N",
        $"The number of silos that the tool starts. [default: {ClusterChoice.DefaultSilos}]"
    );
    private readonly Option<bool> isolate = verb.Flag("--isolate", isolateMeaning);

    public ConnectionOptions Connection { get; } = new(verb, $"{redisMeaning} With --isolate, keep the tool's own cluster there.");

    public ClusterChoice ReadFor(RealJob job, ParseResult args, Terminal terminal) =>
        args.GetValue(silos) is null || args.Number(silos, 1, ClusterChoice.MostSilos) == job.Declaration.Processes
            ? Read(args, terminal).For(job)
            : throw new BadInputException($"each process of {job.Declaration.Name} has a silo of its own; give -n in place of --silos");

    public ClusterChoice Read(ParseResult args, Terminal terminal)
    {
        var settings = Connection.Read(args);
        var count = (int?)args.Number(silos, 1, ClusterChoice.MostSilos);
        var choice = new ClusterChoice
        {
            Silos = count ?? ClusterChoice.DefaultSilos,
            Isolate = args.GetValue(isolate),
            Redis = settings["Redis"],
            Name = settings.Cluster,
            Telemetry = settings.Telemetry,
            Warn = terminal.Warn,
        };
        if (choice.IsShared && count is not null)
            throw new BadInputException("a shared cluster has the silos that it has; leave out --silos, or add --isolate");
        return choice.IsShared ? choice with { Tls = settings.Tls(isSilo: false) } : choice;
    }
}
