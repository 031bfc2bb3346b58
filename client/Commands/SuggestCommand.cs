using System.CommandLine.Completions;

namespace Doorway.Client;

/// <summary>
/// What the scripts of <see cref="CompletionCommand"/> call. It prints a line for each way to go on with the last word of a command line, and
/// <see cref="Files"/> if that may also be a file. It loads no file of the user's, so that pressing Tab runs no code of theirs.
/// </summary>
internal sealed class SuggestCommand : Verb
{
    /// <summary>The line is in a variable, as shells differ in how they pass on quotes and empty words.</summary>
    private const string Variable = "DOORWAY_LINE";
    private const string Files = ":files";

    private static readonly string[] NamesOfFiles = ["FILE", "FOLDER", "TRACE", "PROTOCOL", "HISTORY"];

    public SuggestCommand()
        : base("suggest", "Complete a command line.", "suggest") => Hidden = true;

    public static IEnumerable<string> For(Command root, string line)
    {
        if (line.Count('"') % 2 == 1)
            line += '"';

        // The first word is the tool, by whatever path.
        List<string> words = [.. System.CommandLine.Parsing.CommandLineParser.SplitCommandLine(line).Skip(1)];
        if (words.Count == 0 || char.IsWhiteSpace(line[^1]))
            words.Add("");
        var (before, word) = (words[..^1], words[^1]);
        var verbs = root.Subcommands.OfType<Verb>().Where(each => !each.Hidden).ToList();
        if (verbs.Find(each => each.Name == before.FirstOrDefault()) is not { } verb)
            return before.Count == 0 ? Beginning(word, verbs.Select(each => each.Name).Concat(["--help", "--version"])) : [];
        verb.PrepareHelp();
        Option? Valued(string flag) =>
            verb.Options.FirstOrDefault(option =>
                option.Arity.MaximumNumberOfValues > 0 && option.Aliases.Append(option.Name).Contains(flag)
            );
        if (Valued(before[^1]) is { } option)
            return ValuesOf(option, option.HelpName, word);
        if (word.Split('=', 2) is [var name, var value] && Valued(name) is { } joined)
            return ValuesOf(joined, joined.HelpName, value).Except([Files]).Select(each => $"{name}={each}");
        if (word.StartsWith('-'))
            return Beginning(word, verb.Options.Where(each => !each.Hidden).Select(each => each.Name).Append("--help"));
        var operands = before.Skip(1).Where((each, k) => !each.StartsWith('-') && Valued(before[k]) is null).Count();
        var next = verb.Arguments.ElementAtOrDefault(operands)
            ?? verb.Arguments.LastOrDefault(last => last.Arity.MaximumNumberOfValues > 1);
        return next is null ? Beginning(word, verb.Options.Select(each => each.Name)) : ValuesOf(next, next.Name, word);
    }

    public override Task<int> Run(ParseResult args, Terminal terminal, CancellationToken interrupt)
    {
        foreach (var suggestion in For(args.RootCommandResult.Command, Environment.GetEnvironmentVariable(Variable) ?? ""))
            terminal.Out.WriteLine(suggestion);
        return Task.FromResult(0);
    }

    private static IEnumerable<string> Beginning(string word, IEnumerable<string> all) =>
        all.Where(each => each.StartsWith(word, StringComparison.OrdinalIgnoreCase)).Distinct().Order(StringComparer.Ordinal);

    private static IEnumerable<string> ValuesOf(Symbol symbol, string? placeholder, string word)
    {
        var listed = placeholder?.Contains('|') == true ? placeholder.Split('|').Where(choice => !choice.Any(char.IsUpper)) : [];
        var values = Beginning(word, symbol.GetCompletions(CompletionContext.Empty).Select(item => item.Label).Concat(listed));
        return NamesOfFiles.Contains(placeholder) ? values.Append(Files) : values;
    }
}
