namespace Doorway.Checker.Tests;

/// <summary>A server that waits for more work is not stuck, and a client that waits for ever is.</summary>
[Quick]
public class ServerTests
{
    public enum Role
    {
        Blocks,
        Polls,
        BlocksAtomically,
        CallsForEachRequest,
        PreparesAndPollsToCall,
        CallsAsTheClientsDo,
        IsStuckBeforeItsCall,
        ExpectsOneMore,
        IsStuckWithinItsLoop,
    }

    [Theory]
    [InlineData(Role.Blocks, true)]
    [InlineData(Role.Polls, true)]
    [InlineData(Role.BlocksAtomically, true)]
    [InlineData(Role.CallsForEachRequest, true)]
    [InlineData(Role.PreparesAndPollsToCall, true)]
    [InlineData(Role.CallsAsTheClientsDo, false)]
    [InlineData(Role.IsStuckBeforeItsCall, false)]
    [InlineData(Role.ExpectsOneMore, false)]
    [InlineData(Role.IsStuckWithinItsLoop, false)]
    public void Every_engine_tells_them_apart(Role role, bool isServer)
    {
        var scenario = With("role", (int)role);
        Report[] reports = [Exhaustive.Check<Desk>(scenario), Simulator.Simulate<Desk>(scenario, new() { Schedules = 3, Steps = 200 })];
        Assert.All(reports, report => Assert.Equal(isServer ? Verdict.Holds : Verdict.Inconclusive, report.Verdict));
        Assert.All(reports, report => Assert.Equal(isServer, report.Notes.Any(note => note.Contains("as a server is"))));
    }

    [Fact]
    public void A_server_needs_no_operations_around_it()
    {
        var scenario = With("operations", 0);
        Assert.Equal(Verdict.Holds, Exhaustive.Check<Desk>(scenario).Verdict);
        Assert.Equal(Verdict.Holds, Simulator.Simulate<Desk>(scenario, new() { Schedules = 3 }).Verdict);
    }

    /// <summary>Process 0 asks once and finishes. Process 1 answers.</summary>
    [Protocol("desk", Claims = [Property.Assertions])]
    private sealed class Desk : ObjectProtocol
    {
        private readonly Role role;
        private readonly Register<bool> asked;
        private readonly Register<bool> answered;
        private readonly Operation<None, None>? ask;
        private readonly Operation<None, None>? serve;

        public Desk(Setup setup)
            : base(setup)
        {
            role = (Role)setup.Parameter("role", 0, 0, 9, "");
            asked = setup.Register("asked", Domain.Bool, false, RegisterKind.Atomic);
            answered = setup.Register("answered", Domain.Bool, false, RegisterKind.Atomic);
            if (setup.Parameter("operations", 1, 0, 1, "") == 1)
                (ask, serve) = (setup.Operation("ask"), setup.Operation("serve"));
        }

        protected override Routine Run(int i) => i == 0 ? Ask() : Serve();

        private async Routine Ask()
        {
            ask?.Call();
            await asked.Write(true);
            Assert(await answered.Until(isSet => isSet));
            if (ask is not null)
                await ask.Return();
        }

        private async Routine Serve()
        {
            if (role == Role.PreparesAndPollsToCall)
                await answered.Write(false);
            var own = role == Role.CallsAsTheClientsDo ? ask : serve;
            for (var served = 0; role != Role.ExpectsOneMore || served < 2; served++)
            {
                if (role is Role.Polls or Role.PreparesAndPollsToCall)
                    while (!await asked.Read())
                        await answered.Read();
                else if (role == Role.BlocksAtomically)
                    await Atomically(block => block.Await(block.Read(asked)));
                else
                    await asked.Until(isSet => isSet);
                var calls =
                    role
                        is Role.CallsForEachRequest
                            or Role.PreparesAndPollsToCall
                            or Role.CallsAsTheClientsDo
                            or Role.ExpectsOneMore
                            or Role.IsStuckWithinItsLoop
                    || role == Role.IsStuckBeforeItsCall && served > 0;
                if (calls)
                    own!.Call();
                await asked.Write(false);
                await answered.Write(true);
                if (calls)
                    await own!.Return();
                if (role is Role.IsStuckWithinItsLoop or Role.IsStuckBeforeItsCall)
                    await answered.Until(isSet => !isSet);
            }
        }
    }
}
