using System.Text.RegularExpressions;
using Doorway.Checker;
using Doorway.Languages;

namespace Doorway.PlusCal.Tests;

/// <summary>Damages an example, or its configuration, and checks what is left.</summary>
internal static partial class ModuleFuzzer
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);
    private static readonly string[] Examples = ["Peterson", "OneBitProtocol", "OneBit", "Bakery", "BoundedBuffer", "BoundedChannel"];
    private static readonly string[] Intruders =
    [
        .. @"( ) [ ] { } << >> ' "" \ (* *) == = ! @ , : . .. - ~ /\ \/ \in \E \A -> |-> [] <> ~> _ ]_ WF_ ENABLED UNCHANGED SUBSET UNION DOMAIN".Split(
            ' '
        ),
        .. "CHOOSE IF CASE LET IN LAMBDA EXCEPT RECURSIVE INSTANCE LOCAL THEOREM Nat Seq(Nat) {} <<>> 0 -1 2147483647 99999999999 1..999999999 ==== ---- ∧ \0 😀".Split(
            ' '
        ),
    ];

    /// <summary>The fault is null unless it crashed, hung, or gave an error without a place.</summary>
    public static (bool IsRefused, string? Fault) Try(string examples, int seed)
    {
        var rng = new Rng(seed);
        using var scratch = new Scratch();
        foreach (var file in Directory.GetFiles(examples))
            File.Copy(file, scratch[Path.GetFileName(file)]);
        var name = Examples[rng.Below(Examples.Length)];
        var victim = scratch[$"{name}.{(rng.OneIn(8) ? "cfg" : "tla")}"];
        File.WriteAllText(victim, Damage(File.ReadAllText(victim), rng));
        var scenario = rng.Below(6) switch
        {
            0 => new Scenario
            {
                Reading = new() { Split = true },
                Memory = MemoryModel.Tso,
            },
            1 when !name.StartsWith("Bounded", StringComparison.Ordinal) => new() { Reading = new() { Critical = "cs" } },
            _ => new(),
        };
        var check = Task.Factory.StartNew(
            () =>
                Exhaustive.Check(
                    new Declaration(ProtocolLoader.Load(scratch[$"{name}.tla"]), scenario, exhaustive: true),
                    new()
                    {
                        MaxStates = 2000,
                        MaxTime = TimeSpan.FromSeconds(10),
                        Threads = 1,
                    },
                    default
                ),
            TaskCreationOptions.LongRunning
        );
        if (Task.WaitAny([check], Patience) < 0)
            return (false, $"seed {seed} hangs");
        return check.Exception?.InnerException switch
        {
            null => (false, null),
            BadInputException refusal when Placed().IsMatch(refusal.Message) => (true, null),
            var thrown => (true, $"seed {seed}: {thrown}"),
        };
    }

    private static string Damage(string text, Rng rng)
    {
        var tokens = Token().Matches(text).Select(match => match.Value).ToList();
        var first = Math.Max(0, tokens.FindIndex(token => token.StartsWith("VARIABLES", StringComparison.Ordinal)));
        for (var edits = 1 + rng.Below(2); edits > 0; edits--)
        {
            var at = rng.OneIn(10) ? rng.Below(tokens.Count) : first + rng.Below(tokens.Count - first);
            var intruder = $"{Intruders[rng.Below(Intruders.Length)]} ";

            // A token of the same sort most often leaves something that can be evaluated.
            var alike = tokens.FindAll(token =>
                token != "" && tokens[at] != "" && char.IsLetterOrDigit(token[0]) == char.IsLetterOrDigit(tokens[at][0])
            );
            tokens[at] = rng.Below(10) switch
            {
                0 => "",
                1 => intruder,
                2 => intruder + tokens[at],
                3 when rng.OneIn(4) => string.Concat(Enumerable.Repeat(intruder, 5000)),
                _ => alike.Count == 0 ? intruder : alike[rng.Below(alike.Count)],
            };
        }

        return string.Concat(rng.OneIn(30) ? tokens.Take(rng.Below(tokens.Count)) : tokens);
    }

    [GeneratedRegex("""(\w+|"\w*"|\\\w+|[^\s\w()\[\]{}"]+|\S)\s*""")]
    private static partial Regex Token();

    // What is wrong with an option, or with the whole, has no line.
    [GeneratedRegex(@"^\w+\.(tla|cfg):\d+: |--critical|claims nothing|a lock")]
    private static partial Regex Placed();
}
