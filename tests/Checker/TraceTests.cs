using System.Text;

namespace Doorway.Checker.Tests;

public class TraceTests
{
    private static readonly ProtocolClass Peterson = BuiltIn.Named("peterson");
    private static readonly string Text = File.ReadAllText(Data("traces/check-1.jsonl"));
    private static readonly string[] Lines = Text.TrimEnd().Split('\n');

    [Quick]
    [Theory]
    [InlineData("check-1", Verdict.Violated)]
    [InlineData("check-loop-1", Verdict.Violated)]
    [InlineData("check-transient-1", Verdict.Violated)]
    [InlineData("simulate-1", Verdict.Violated)]
    [InlineData("run-pso-1", Verdict.Violated)]
    [InlineData("run-1", Verdict.Holds)]
    [InlineData("check-strong-shared-1", Verdict.Violated)]
    [InlineData("check-pso-shared-1", Verdict.Violated)]
    [InlineData("check-pso-shared-2", Verdict.Violated)]
    [InlineData("simulate-tso-shared-1", Verdict.Holds)]
    [InlineData("simulate-records-1", Verdict.Holds)]
    public void Stored_samples_of_every_format_still_replay(string name, Verdict verdict)
    {
        var trace = Trace.Load(Data($"traces/{name}.jsonl"));
        Assert.Equal(verdict, Replayer.Replay(BuiltIn.Named(trace.Protocol), trace).Verdict);
    }

    [Fact]
    public void Encodings_and_line_ends_make_no_difference()
    {
        Encoding[] encodings = [new UTF8Encoding(true), Encoding.Unicode, Encoding.BigEndianUnicode, new UnicodeEncoding(false, false)];
        Assert.All(encodings, encoding => Assert.Equal(Verdict.Violated, Replayed(Peterson, Text, encoding).Verdict));
        Assert.All(new[] { "\r\n", "\r", " \n\n" }, end =>
            Assert.Equal(Verdict.Violated, Replayed(Peterson, Text.Replace("\n", end).TrimEnd()).Verdict)
        );
    }

    [Theory]
    [InlineData("\"format\":1", "\"format\":2", "line 1: the trace has format 2")]
    [InlineData("\"format\":1", "\"format\":1,\"edition\":3", "line 1 of the trace has edition 3")]
    [InlineData("\"format\":1,", "", "line 1: this is not the header")]
    [InlineData("\"fault\":\"none\"", "\"fault\":\"nine\"", "line 1 is damaged: its fault")]
    [InlineData("{\"n\":3,", "{\"n\":4,", "line 4 is damaged: it is step 4, where step 3")]
    [InlineData("{\"n\":3,", "{\"n\":3", "line 4 is damaged: it is not one whole JSON object")]
    [InlineData("{\"n\":3,", "{\"n\":3,\"colour\":1,", "line 4 is damaged")]
    [InlineData("{\"n\":3,\"process\":", "{\"n\":3,\"process\":7", "line 4 is damaged: there is no process 7")]
    [InlineData("{\"end\":", "{\"end\":9", "is damaged: it ends a trace of 9")]
    public void Damage_is_refused_with_its_line(string sound, string damaged, string message) =>
        Assert.Contains(message, Assert.Throws<BadInputException>(() => Replayed(Peterson, Text.Replace(sound, damaged))).Message);

    [Long]
    [Fact]
    public void A_trace_cut_anywhere_is_refused_or_replays_as_far_as_it_goes_and_never_holds()
    {
        var passing = TextOf(Simulated("peterson", new() { Schedules = 1, Steps = 5 }).Trace!);
        for (var length = 0; length < passing.Length - 1; length++)
        {
            var atLineEnd = length > 0 && (passing[length] == '\n' || passing[length - 1] == '\n');
            if (atLineEnd)
                Assert.Contains("cut short", Replayed(Peterson, passing[..length]).Reason);
            else
                Assert.Matches(
                    $"line {passing.AsSpan(0, length).Count('\n') + 1}\\b|is empty",
                    Assert.Throws<BadInputException>(() => Replayed(Peterson, passing[..length])).Message
                );
        }
    }

    [Fact]
    public void A_violation_before_the_cut_still_counts()
    {
        var report = Replayed(Peterson, string.Join('\n', Lines[..^1]));
        Assert.Equal(Verdict.Violated, report.Verdict);
        Assert.Contains("cut short", Assert.Single(report.Notes));
    }

    [Fact]
    public void Changed_code_is_told_by_the_first_step_that_differs()
    {
        var first = Array.FindIndex(Lines, line => line.Contains("\"register\":\"turn\""));
        var message = Assert.Throws<BadInputException>(() => Replayed(ProtocolClass.Of<EditedPeterson>(), Text)).Message;
        Assert.Matches(
            $@"^step {first} differs: .*'begin-write turn := \d' \(Peterson.cs:\d+\), "
                + @"but the code does 'begin-write turn := \d' \(TraceTests.cs:\d+\)",
            message
        );
    }

    [Fact]
    public void A_flicker_that_the_register_kind_forbids_is_refused() =>
        Assert.Contains(
            "that result is not possible",
            Assert
                .Throws<BadInputException>(() =>
                    Replayed(
                        BuiltIn.Named("bakery"),
                        TextOf(Simulated("bakery", new() { Schedules = 1 }).Trace!).Replace("\"safe\"", "\"regular\"")
                    )
                )
                .Message
        );

    [Fact]
    public void An_unfair_loop_is_no_violation()
    {
        // Process 1 spins on the flag of process 0, which is in its critical section and would leave it.
        var instance = new Declaration(
            BuiltIn.Named("one-bit-naive"),
            new() { Registers = RegisterKind.Atomic, Properties = [Property.LockoutFreedom] }
        );
        var report = Replayer.Record(instance, "test", new([0, 0]), [new(0, 0), new(0, 0), new(1, 0), new(1, 1)], new(4, 4));
        Assert.Equal(Verdict.NotJudged, report.Properties[Property.LockoutFreedom].Verdict);
    }

    [Protocol("peterson")]
    private sealed class EditedPeterson(Setup setup) : LockProtocol(setup)
    {
        private readonly RegisterArray<bool> flag = setup.PerProcess("flag", Domain.Bool, false, RegisterKind.Atomic);
        private readonly Register<int> turn = setup.Register("turn", Domain.Range(0, 1), 0, RegisterKind.Atomic);

        protected override async Routine Enter(int i)
        {
            await flag[i].Write(true);
            await turn.Write(i);
        }

        protected override async Routine Exit(int i) => await flag[i].Write(false);
    }
}
