using System.Text.Json;
using Doorway.Checker;
using Doorway.Protocols;

namespace Doorway.Client;

internal sealed class ListCommand : Verb
{
    private readonly Option<bool> json;
    private readonly Option<bool> verdicts;

    public ListCommand()
        : base("list", "Show the built-in protocols, with their parameters, registers and claims.", "list --json")
    {
        json = Json();
        verdicts = Flag("--verdicts", "Check them all under every kind of register and every fault, and print a Markdown table.");
    }

    public override Task<int> Run(ParseResult args, Terminal terminal, CancellationToken interrupt)
    {
        if (args.GetValue(verdicts))
            return Task.FromResult(PrintVerdicts(terminal, args.GetValue(json), interrupt));
        var protocols = BuiltIn.All.Select(ProtocolSummary.Of).ToList();
        if (args.GetValue(json))
            terminal.Out.WriteLine(JsonSerializer.Serialize(new { Format = 1, Protocols = protocols }, Terminal.JsonStyle));
        else
            protocols.ForEach(protocol => Print(terminal, protocol));
        return Task.FromResult(0);
    }

    private static int PrintVerdicts(Terminal terminal, bool json, CancellationToken interrupt)
    {
        if (json)
            throw new BadInputException("--verdicts prints Markdown; for JSON, use doorway check or doorway experiment");
        var rows = VerdictTable.Of(BuiltIn.All, interrupt);
        if (interrupt.IsCancellationRequested)
            return ExitStatus.Of(Verdict.Inconclusive);
        void Row(IEnumerable<string> cells) => terminal.Out.WriteLine($"| {string.Join(" | ", cells)} |");
        Row(["Protocol", "Property", .. VerdictTable.Columns.Select(column => column.Name)]);
        Row(Enumerable.Repeat("---", VerdictTable.Columns.Length + 2));
        foreach (var protocol in rows.GroupBy(row => row.Protocol))
        {
            // Properties with the same verdicts share a line.
            foreach (var (k, alike) in protocol.GroupBy(row => string.Join(" | ", row.Verdicts.Select(Word))).Index())
                Row([
                    k == 0 ? $"`{protocol.Key}`" : "",
                    string.Join(", ", alike.Select(row => row.IsClaimed ? row.Property : $"({row.Property})")),
                    alike.Key,
                ]);
        }

        return 0;
    }

    private static string Word(Verdict? verdict) =>
        verdict switch
        {
            Verdict.Holds => "holds",
            Verdict.Violated => "**no**",
            null => "-",
            _ => "?",
        };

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
            .. protocol.Parameters.Select(each =>
                ("--param", $"{each.Name}={each.Default}{(each.DefaultOnlyInCheck ? " in check" : "")}: {each.Meaning}")
            ),
            ("source", protocol.Source),
        ]);
        terminal.Out.WriteLine();
    }
}
