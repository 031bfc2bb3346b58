using System.Text.Json;
using Doorway.Checker;
using Doorway.Languages;
using Doorway.Protocols;

namespace Doorway.Client;

internal sealed class ListCommand : Verb
{
    private readonly Argument<string> name;
    private readonly Option<bool> json;
    private readonly Option<bool> verdicts;

    public ListCommand()
        : base("list", "Show the built-in protocols, or one with its parameters, registers and claims.", "list bakery")
    {
        name = Operand(
            "PROTOCOL",
            "A built-in name, or the path of a .cs file, a .tla file or an assembly. [default: all that are built in]"
        );
        name.Arity = ArgumentArity.ZeroOrOne;
        json = Json();
        verdicts = Flag("--verdicts", "Check them under every kind of register and every fault, and print a Markdown table.");
    }

    public override Task<int> Run(ParseResult args, Terminal terminal, CancellationToken interrupt)
    {
        var one = args.GetValue(name);
        if (one?.StartsWith('-') == true)
            throw BadInputException.Unknown("option", one, Options.Select(option => option.Name));
        IReadOnlyList<IProtocolDefinition> chosen = one is null ? [.. BuiltIn.All] : [ProtocolLoader.Load(one)];
        if (args.GetValue(verdicts))
            return Task.FromResult(PrintVerdicts(terminal, chosen, args.GetValue(json), interrupt));
        if (args.GetValue(json))
            terminal.Out.WriteLine(JsonSerializer.Serialize(new { Format = 1, Protocols = chosen.Select(SummaryOf) }, Terminal.JsonStyle));
        else if (one is null)
            PrintAll(terminal);
        else
            Print(terminal, SummaryOf(chosen[0]));
        return Task.FromResult(0);
    }

    private static ProtocolSummary SummaryOf(IProtocolDefinition protocol) =>
        protocol is RealClass real ? new RealDeclaration(real, new()).Summary : ProtocolSummary.Of(protocol);

    private static void PrintAll(Terminal terminal)
    {
        var width = BuiltIn.All.Max(protocol => protocol.Name.Length) + "*  ".Length;
        var families = BuiltIn
            .All.Select(protocol => protocol.About)
            .GroupBy(about => about.Family)
            .OrderByDescending(family => family.Count());
        foreach (var family in families.OrderByDescending(family => family.Key!.StartsWith("Locks", StringComparison.Ordinal)))
        {
            terminal.Out.WriteLine(terminal.Bold(family.Key!));
            foreach (var about in family)
            {
                var line = $"  {$"{about.Name}{(about.Flaw is null ? "" : "*")}".PadRight(width)}{about.Summary}";
                terminal.Out.WriteLine(line.Length <= terminal.Width ? line : $"{line[..(terminal.Width - 3)]}...");
            }

            terminal.Out.WriteLine();
        }

        terminal.Wrap("", "* marks one that is flawed on purpose. For the details of one: doorway list NAME");
    }

    private static int PrintVerdicts(
        Terminal terminal,
        IReadOnlyList<IProtocolDefinition> protocols,
        bool json,
        CancellationToken interrupt
    )
    {
        if (json)
            throw new BadInputException("--verdicts prints Markdown; for JSON, use doorway check or doorway experiment");
        var rows = VerdictTable.Of(protocols, interrupt);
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
            ("--fence", string.Join(", ", protocol.FenceSites)),
            ("--service", string.Join(", ", protocol.Services ?? [])),
            ("--inject", string.Join(", ", protocol.Faults ?? [])),
            ("source", protocol.Source),
        ]);
    }
}
