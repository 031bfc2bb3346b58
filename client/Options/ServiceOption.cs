namespace Doorway.Client;

/// <summary>Where the services of real code are. It is no row of the table of settings, since those are printed and stored.</summary>
internal sealed class ServiceOption(Verb verb)
{
    private readonly Option<string[]> option = verb.Repeated(
        "--service",
        "NAME=ADDRESS",
        "For real code: where a server is, as HOST:PORT or as a connection string. Repeatable."
    );

    public Dictionary<string, string> Read(ParseResult args)
    {
        Dictionary<string, string> services = [];
        foreach (var parts in (args.GetValue(option) ?? []).Select(given => given.Split('=', 2)))
        {
            // What was given may have a password, so it is not repeated.
            if (parts is not [var name, var address] || !RealSetup.IsName(name))
                throw new BadInputException("--service takes a name and an address, as in --service redis=127.0.0.1:6379");
            if (!services.TryAdd(name, address))
                throw new BadInputException($"the service {name} is given twice");
        }

        return services;
    }
}
