namespace Doorway.Checker.Tests;

public class ExpectedVerdictTests
{
    /// <summary>Verdicts of independent Spin and Python models.</summary>
    public static IEnumerable<TheoryDataRow<string, string, string>> Rows =>
        File.ReadLines(Data("verdicts.tsv"))
            .Skip(1)
            .Select(line => line.Split('\t'))
            .Select(row => new TheoryDataRow<string, string, string>(row[0], row[1], row[2]));

    [Theory]
    [MemberData(nameof(Rows))]
    public void Check_agrees_and_its_counterexample_replays_from_a_file(string arguments, string property, string verdict)
    {
        var report = Checked($"{arguments} --property {property}");
        Assert.Equal(verdict, report.Verdict.Name());
        Assert.Equal(report.Verdict == Verdict.Violated, report.Trace is not null);
        if (report.Trace is null)
            return;
        var replayed = Replayed(Parse(arguments).Protocol, TextOf(report.Trace));
        Assert.Equal(report.Properties[property], replayed.Properties[property]);
    }

    // CI runs these in Debug and in Release. Spin stores one state more for the bakery: the one before its processes start.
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
        Assert.Equal(states, Checked(arguments, new() { Threads = 1 }).Stats.States);
        Assert.Equal(states, Checked(arguments, new() { Threads = 5 }).Stats.States);
    }
}
