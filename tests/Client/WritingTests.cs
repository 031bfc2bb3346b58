namespace Doorway.Client.Tests;

/// <summary>What helps with writing a protocol: the list, the templates and <c>--watch</c>.</summary>
[Collection(Lanes.Others)]
public sealed class WritingTests : IDisposable
{
    private readonly Scratch scratch = new();

    [Fact]
    public async Task The_list_has_one_line_for_each_protocol_and_a_name_gives_its_details()
    {
        var lines = (await Cli.Run("list", width: 100)).Out.Split('\n');
        Assert.Equal(
            BuiltIn.All.Select(protocol => protocol.Name).Order(),
            lines.Where(line => line.StartsWith("  ")).Select(line => line.Split(' ')[2].TrimEnd('*')).Order()
        );
        Assert.All(lines, line => Assert.InRange(line.Length, 0, 100));
        Assert.Contains("permits=1", (await Cli.Run("list semaphore")).Out);
        Assert.Equal("Stacks and queues", (string?)(await Cli.Run("list ms-queue --json")).Json["protocols"]![0]!["family"]);
    }

    [Fact]
    public async Task A_new_object_holds_and_a_file_goes_before_the_built_in_of_its_name()
    {
        Assert.Equal(0, (await Cli.Run($"new {scratch["ticket"]} --template object")).Status);
        var outcome = await Tool.Run("check ticket --json", scratch.Path);
        Assert.Equal((0, "holds"), (outcome.Status, outcome.Verdict(Property.LockFreedom)));
    }

    [Fact]
    public async Task A_file_that_has_names_of_its_own_for_what_is_now_built_in_means_its_own()
    {
        File.WriteAllText(
            scratch["old.cs"],
            """
            using static Doorway.Model.RegisterKind;
            enum Section { In, Out }
            enum Mode { Fast }
            static class Mine
            {
                public static Step<int> CompareAndSwap(this Register<int> r, int from, int to) => r.Update(v => v == from ? to : v);
            }
            [Protocol("old")]
            class Old : LockProtocol
            {
                readonly Register<int> held;
                public Old(Setup setup) : base(setup)
                {
                    held = setup.Register("held", Domain.UpTo(1), 0, Atomic);
                    setup.Invariant("lock-freedom", now => now.Of(held) <= (int)Section.Out + (int)Mode.Fast);
                }
                protected override async Routine Enter(int i) { while (await held.CompareAndSwap(0, 1) != 0) { } }
                protected override async Routine Exit(int i) => await held.Write(0);
            }
            """
        );
        var outcome = await Cli.Run($"check {scratch["old.cs"]} --json");
        Assert.True(outcome.Status == 0 && outcome.Verdict("lock-freedom") == "holds", outcome.ToString());
    }

    [Long]
    [Fact]
    public async Task Watching_checks_each_save_and_outlasts_an_error()
    {
        Needs.Linux();
        var text = File.ReadAllText(Repository.Path("examples/my-lock.cs"));
        File.WriteAllText(scratch["my-lock.cs"], text);
        using var tool = new Tool("check my-lock.cs --watch", scratch.Path);
        await tool.Prints("(?s)\nholds\n.*watching");
        File.WriteAllText(scratch["my-lock.cs"], text + "}");
        await tool.Prints("(?s)error CS.*watching");

        // As many editors save: by another file that takes its place.
        File.WriteAllText(scratch["new"], text.Replace("RegisterKind.Atomic", "RegisterKind.Safe"));
        File.Move(scratch["new"], scratch["my-lock.cs"], overwrite: true);
        await tool.Prints("\nviolated: ");
        await tool.Signal("INT");
        Assert.Equal(1, (await tool.Finish()).Status);
    }

    public void Dispose() => scratch.Dispose();
}
