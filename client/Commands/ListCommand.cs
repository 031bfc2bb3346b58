using System.Text.Json;
using Doorway.Protocols;

namespace Doorway.Client;

internal sealed class ListCommand : Verb
{
    private readonly Option<bool> json;

    public ListCommand() : base("list", "Show the built-in protocols, with their parameters, registers and claims.", "list --json") => json = Json();

    public override Task<int> Run(ParseResult args, Terminal terminal, CancellationToken interrupt)
    {
        var protocols = BuiltIn.All.Select(ProtocolSummary.Of).ToList();
        if (args.GetValue(json)) terminal.Out.WriteLine(JsonSerializer.Serialize(new { Format = 1, Protocols = protocols }, Terminal.JsonStyle));
        else protocols.ForEach(protocol => Print(terminal, protocol));
        return Task.FromResult(0);
    }

    private static void Print(Terminal terminal, ProtocolSummary protocol)
    {
        var (least, most, byDefault) = protocol.Processes;
        terminal.Out.WriteLine(terminal.Bold(protocol.Name));
        terminal.Wrap("  ", protocol.Summary);
        terminal.Table([
            ("flawed", protocol.Flaw),
            ("claims", string.Join(", ", protocol.Claims)),
            ("processes", least == most ? $"{least}" : $"{least} to {most}, by default {byDefault}"),
            ("registers", string.Join(", ", protocol.Registers.Select(register => $"{register.Name} ({register.Kind} {register.Domain})"))),
            .. protocol.Parameters.Select(parameter => ("--param", $"{parameter.Name}={parameter.Default}{(parameter.DefaultOnlyInCheck ? " in check" : "")}: {parameter.Meaning}")),
            ("source", protocol.Source)]);
        terminal.Out.WriteLine();
    }
}
