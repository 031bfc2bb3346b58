using Doorway.Languages.Tla;

namespace Doorway.PlusCal.Tests;

/// <summary>Whether a translation is still that of its algorithm.</summary>
[Quick]
public class StalenessTests
{
    private static readonly string[] Translated =
    [
        .. Directory.GetFiles(Modules.Examples, "*.tla"),
        .. Directory.GetFiles(Repository.Path("tests/PlusCal/Data/modules"), "*.tla", SearchOption.AllDirectories),
    ];

    [Fact]
    public void Of_all_modules_here_only_the_stale_one_gets_a_warning() =>
        Assert.Equal(["Stale.tla"], Translated.Where(path => WarningsOf(File.ReadAllText(path)).Count > 0).Select(Path.GetFileName));

    [Theory]
    [InlineData("Polite", "last := self;", "last := 1 - self;", 8)]
    [InlineData("Polite", "await ~want[1 - self] \\/ last # self;", "skip;", 9)]
    [InlineData("Polite", "cs:      skip;", "cs:      last := 0;", 10)]
    [InlineData("Polite", "bow:  ", "      ", 8)]
    [InlineData("Polite", "last = 0;", "last = 1;", 4)]
    [InlineData("Polite", "Polite {", "Polite (", 3)]
    [InlineData("Polite", "fair process", "process", 5)]
    [InlineData("Polite", "fair process", "fair+ process", 5)]
    [InlineData("Polite", "rest:-", "rest:", 6)]
    [InlineData("Polite", "(P \\in {0, 1})", "(P \\in {0, 1, 2})", 5)]
    [InlineData("Polite", "--algorithm", "--fair algorithm", 3)]
    [InlineData("Polite", "last := self;", "last := self; }", 8)]
    [InlineData("Retry", "goto start;", "goto raise;", 9)]
    [InlineData("Retry", "goto start;", "", 9)]
    [InlineData("Caller", "call inc(1);", "call inc(1); goto e;", 21)]
    [InlineData("Watcher", "Head(q) = 1 }", "Head(q) = 2 }", 6)]
    public void An_edit_of_the_algorithm_is_noticed_where_it_is(string module, string before, string after, int line) =>
        Assert.StartsWith($"M.tla:{line}: the algorithm has changed", Assert.Single(WarningsOf(Edited(module, before, after))));

    [Theory]
    [InlineData("Grouped", "~(x = 1 /\\ v = 0)", "~x = 1 /\\ v = 0", 8)]
    [InlineData("Grouped", "{ x := 3 }; v := 2", "{ x := 3; v := 2 }", 8)]
    [InlineData("Swap", "x := y || y := x", "x := y; y := x", 5)]
    public void An_edit_that_only_regroups_is_noticed(string module, string before, string after, int line) =>
        Assert.StartsWith($"M.tla:{line}: the algorithm has changed", Assert.Single(WarningsOf(Edited(module, before, after))));

    [Theory]
    [InlineData("last := self;", "last\n  :=   self; \\* A remark.")]
    [InlineData("await ~want[1 - self]", "when \\lnot want[1 - self] (* Another. *)")]
    public void A_change_of_layout_or_spelling_is_no_edit(string before, string after) =>
        Assert.Empty(WarningsOf(Edited("Polite", before, after)));

    private static List<string> WarningsOf(string text) => [.. new Translation("M.tla", text).Warnings];

    private static string Edited(string module, string before, string after)
    {
        var text = File.ReadAllText($"{Modules.Cases}/{module}.tla");
        var at = text.IndexOf(before, StringComparison.Ordinal);
        return text[..at] + after + text[(at + before.Length)..];
    }
}
