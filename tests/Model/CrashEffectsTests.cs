namespace Doorway.Model.Tests;

/// <summary>Histories of one-bit-naive on atomic registers, in which process 0 has entered.</summary>
[Quick]
public class CrashEffectsTests
{
    private readonly Execution execution;

    public CrashEffectsTests()
    {
        var instance = new Declaration(ProtocolClass.Of<OneBitNaive>(), new() { Registers = RegisterKind.Atomic });
        execution = new(instance, Start.Draw(instance, new(0)));
        Step(0, 0);
        Step(0, 0);
    }

    private Judge Judge => execution.Judge;

    [Fact]
    public void In_a_gap_the_crashed_process_may_have_left_and_lowered_its_bit()
    {
        Platform(EventKind.Crash, 0, value: 1);
        Step(1, 0);
        Step(1, 0);
        Assert.Equal((Section.Critical, null), (Judge.Sections[1], Judge.Close()));
        Assert.Empty(Judge.Findings);
    }

    [Fact]
    public void Without_a_gap_or_after_the_reset_its_register_is_held_to_its_value_again()
    {
        var read = new Event { Kind = EventKind.Read, Process = 1 };
        Platform(EventKind.Crash, 0, value: 0);
        Assert.False(Judge.Allows(read, 0));
        Platform(EventKind.Crash, 0, value: 1);
        Assert.True(Judge.Allows(read, 0));
        Platform(EventKind.Reset, 0, value: 0);
        Assert.Equal((true, false), (Judge.Allows(read, 0), Judge.Allows(read, 1)));
    }

    [Fact]
    public void Waiting_for_a_reset_is_no_deadlock()
    {
        Platform(EventKind.Crash, 0, value: 1);
        Step(1, 0);
        Step(1, 1);
        Assert.Empty(Judge.Findings);
    }

    [Fact]
    public void What_follows_a_lost_register_is_laid_at_the_platforms_door()
    {
        Platform(EventKind.Lost, 1, value: 0);
        Step(1, 0);
        Step(1, 0);
        Assert.Equal(
            "platform fault: x[0] lost its value; after that, process 1 entered its critical section while process 0 was in its own",
            Judge.Close()
        );
        Assert.Empty(Judge.Findings);
    }

    [Fact]
    public void A_register_that_dies_with_its_owner_is_no_loss_and_a_run_without_survivors_proves_nothing()
    {
        Platform(EventKind.Crash, 0, value: 1);
        Platform(EventKind.Lost, 1, value: 0);
        Assert.Null(Judge.Close());
        Platform(EventKind.Crash, 1, value: 1);
        Assert.Equal("every process was lost", Judge.Close());
    }

    private void Step(int process, long result) => execution.Step(new Choice(process, result));

    private void Platform(EventKind kind, int process, long value) => Judge.Observe([History.Note(process, kind, 0, value)]);
}
