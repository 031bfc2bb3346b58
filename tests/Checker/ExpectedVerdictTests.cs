namespace Doorway.Checker.Tests;

public class ExpectedVerdictTests
{
    private static readonly Dictionary<string, string> TiersOfTheLargest = new()
    {
        ["signal-bounded --param writes=3"] = Tier.Soak,
        ["handshake-built-bits --param writes=3"] = Tier.Long,
        ["buffer-mailbox --param capacity=2 --param messages=3"] = Tier.Soak,
        ["mailbox --param letters=5"] = Tier.Soak,
    };

    /// <summary>Verdicts of independent Spin and Python models.</summary>
    public static IEnumerable<TheoryDataRow<string, string, string>> Rows => RowsOf("verdicts.tsv");

    public static IEnumerable<TheoryDataRow<string, string, string>> MessageRows => RowsOf("message-verdicts.tsv");

    [Long]
    [Theory]
    [MemberData(nameof(Rows))]
    public void The_whole_search_agrees(string arguments, string property, string verdict) =>
        AssertVerdict(arguments, property, verdict, new() { Reductions = false });

    [Long]
    [Theory]
    [MemberData(nameof(Rows))]
    public void So_does_one_that_is_reduced_however_small_it_is(string arguments, string property, string verdict) =>
        AssertVerdict(arguments, property, verdict, new() { MostPlainStates = 0 });

    [Theory]
    [MemberData(nameof(MessageRows))]
    public void So_does_a_search_with_messages_or_time(string arguments, string property, string verdict) =>
        AssertVerdict(arguments, property, verdict, new());

    // One for each way to a verdict. The benchmarks have all rows of three-processes.tsv.
    [Theory]
    [InlineData("three-bit -n 3 --registers safe --fault fail", "exclusion", "holds")]
    [InlineData("n-bit-fcfs -n 3 --registers safe --fault transient", "deadlock-freedom", "violated")]
    [InlineData("factorial-fcfs -n 3 --registers safe", "fcfs", "holds")]
    [InlineData("factorial-fcfs-as-printed -n 3 --registers safe", "lockout-freedom", "violated")]
    public void Three_processes_are_within_reach(string arguments, string property, string verdict) =>
        AssertVerdict(arguments, property, verdict, new());

    // CI runs these in Debug and in Release. Spin stores one state more for the bakery: the one before its processes start.
    [Quick]
    [Theory]
    [InlineData("bakery -n 3 --param max-ticket=4 --property exclusion", 47750)]
    [InlineData("bakery -n 3 --param max-ticket=4", 111523)]
    [InlineData("one-bit -n 4 --property exclusion", 11050)]
    [InlineData("three-bit -n 2 --fault abort --property exclusion", 8120)]
    [InlineData("n-bit-fcfs -n 2 --fault fail", 133960)]
    [InlineData("peterson", 32)]
    [InlineData("buffer --param messages=9", 300)]
    public void Minimized_automata_give_the_same_states_in_every_build_and_on_any_number_of_threads(string arguments, long states)
    {
        Assert.Equal(states, Checked(arguments, new() { Threads = 1, Reductions = false }).Stats.States);
        Assert.Equal(states, Checked(arguments, new() { Threads = 5, Reductions = false }).Stats.States);
    }

    private static IEnumerable<TheoryDataRow<string, string, string>> RowsOf(string table) =>
        File.ReadLines(Data(table))
            .Skip(1)
            .Select(line => line.Split('\t'))
            .Select(row => new TheoryDataRow<string, string, string>(row[0], row[1], row[2]))
            .Select(row => TiersOfTheLargest.TryGetValue(row.Data.Item1, out var tier) ? row.WithTrait(Tier.Name, tier) : row)
            .Cast<TheoryDataRow<string, string, string>>();

    private static void AssertVerdict(string arguments, string property, string verdict, CheckOptions options)
    {
        var report = Checked($"{arguments} --property {property}", options);
        Assert.Equal(verdict, report.Verdict.Name());
        Assert.Equal(report.Verdict == Verdict.Violated, report.Trace is not null);
        if (report.Trace is null)
            return;
        var replayed = Replayed(Parse(arguments).Protocol, TextOf(report.Trace));
        Assert.Equal(report.Properties[property], replayed.Properties[property]);
    }
}
