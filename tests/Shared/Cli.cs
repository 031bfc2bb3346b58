using System.Text.RegularExpressions;
using Doorway.Client;

namespace Doorway.Testing;

/// <summary>The tool in this process, which is quicker where a test needs no signal, socket or environment of its own.</summary>
internal static class Cli
{
    public static async Task<Finished> Run(string arguments, int width = 120)
    {
        using StringWriter output = new(),
            error = new();
        var status = await CommandLine.Run(
            [.. System.CommandLine.Parsing.CommandLineParser.SplitCommandLine(arguments)],
            new(output, error, width),
            CancellationToken.None
        );
        return new(status, output.ToString(), error.ToString());
    }

    public static void AssertRefused(this Finished outcome, params string[] says)
    {
        Assert.True(outcome is { Status: 2, Out: "" }, outcome.ToString());

        // On a slow machine, there is time to report progress first.
        var lines = outcome.Error.TrimEnd().Split('\n').SkipWhile(line => Regex.IsMatch(line, @"^(starting | *\d)"));
        var line = Assert.Single(lines);
        Assert.All(says, words => Assert.Contains(words, line));
    }
}
