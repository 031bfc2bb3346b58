namespace Doorway.Checker.Tests;

/// <summary>A lock with handlers that fails only if its rounds have no end must not hold on the default workload.</summary>
public class MessageLadderTests
{
    public enum Service
    {
        InOrder,
        ByPriority,
        LastInFirstOut,
        WithoutQueue,

        /// <summary>Has no queue until a watchdog barks, which a message that goes round can put off for ever.</summary>
        QueuesOnceAlarmed,
    }

    public enum Quirk
    {
        CountsItsTries,
        GivesUp,
    }

    [Long]
    [Theory]
    [InlineData(Service.ByPriority, 5, NetworkKind.Fifo)]
    [InlineData(Service.LastInFirstOut, 5, NetworkKind.Fifo)]
    [InlineData(Service.LastInFirstOut, 4, NetworkKind.Unordered)]
    [InlineData(Service.WithoutQueue, 5, NetworkKind.Fifo)]
    [InlineData(Service.QueuesOnceAlarmed, 3, NetworkKind.Fifo)]
    public void A_server_that_can_pass_a_client_over_for_ever_does_not_hold(Service service, int processes, NetworkKind network) =>
        AssertThatOnlyEndlessRoundsFail<Served>(
            With("service", (int)service) with
            {
                Processes = processes,
                Network = network,
                Properties = [Property.LockoutFreedom],
            }
        );

    [Long]
    [Fact]
    public void One_that_serves_in_order_does() =>
        Assert.Equal(
            Verdict.Holds,
            Exhaustive
                .Check<Served>(
                    new()
                    {
                        Processes = 4,
                        Network = NetworkKind.Unordered,
                        Properties = [Property.LockoutFreedom],
                    }
                )
                .Verdict
        );

    [Long]
    [Theory]
    [InlineData(Quirk.CountsItsTries)]
    [InlineData(Quirk.GivesUp)]
    public void A_livelock_that_the_first_round_does_not_have_is_seen_to_grow(Quirk quirk) =>
        AssertThatOnlyEndlessRoundsFail<Latecomer>(With("quirk", (int)quirk) with { Properties = [Property.DeadlockFreedom] });

    private static void AssertThatOnlyEndlessRoundsFail<T>(Scenario scenario)
        where T : Protocol
    {
        var endless = scenario with { Parameters = new Dictionary<string, int>(scenario.Parameters) { ["endless"] = 1 } };
        Assert.Equal(Verdict.Violated, Exhaustive.Check<T>(endless).Verdict);
        var bounded = Exhaustive.Check<T>(scenario);
        Assert.Equal(Verdict.Inconclusive, bounded.Verdict);
        Assert.Contains("the longer the higher the bound is", bounded.Reason);
    }

    private static int? RoundsOf(Setup setup) => setup.Parameter("endless", 0, 0, 1, "") == 1 ? null : setup.Workload("rounds", 1, "");

    /// <summary>Process 0 only serves.</summary>
    [Protocol("served", MaxProcesses = 5)]
    private sealed class Served : LockProtocol
    {
        private readonly int? rounds;
        private readonly Network<Say> network;
        private readonly List<int> queue = [];
        private readonly Alarm? watchdog;
        private Service service;
        private bool isTaken;
        private bool isGranted;

        public Served(Setup setup)
            : base(setup)
        {
            rounds = RoundsOf(setup);
            service = (Service)setup.Parameter("service", 0, 0, 9, "");
            watchdog = service == Service.QueuesOnceAlarmed ? setup.Alarm("watchdog", _ => service = Service.InOrder) : null;
            network = setup.Network<Say>(Handle, watchdog is null ? [] : [(0, 0, Say.Ping)]);
        }

        private enum Say
        {
            Ask,
            Grant,
            Deny,
            Release,
            Ping,
        }

        protected override int? MostAttemptsOf(int i) => i == 0 ? 0 : rounds;

        protected override async Routine Enter(int i)
        {
            network.Send(0, Say.Ask);
            await WaitUntil(() => isGranted);
        }

        protected override Routine Exit(int i)
        {
            isGranted = false;
            network.Send(0, Say.Release);
            return default;
        }

        private void Handle(int i, int from, Say message)
        {
            isGranted |= message == Say.Grant;
            isTaken &= message != Say.Release;
            if (message == Say.Ping)
            {
                watchdog!.Set(1);
                network.Send(0, Say.Ping);
            }
            else if (message == Say.Deny)
                network.Send(0, Say.Ask);
            else if (message == Say.Ask && isTaken && service >= Service.WithoutQueue)
                network.Send(from, Say.Deny);
            else if (message == Say.Ask)
                queue.Insert(service == Service.LastInFirstOut ? 0 : queue.Count, from);
            if (service == Service.ByPriority)
                queue.Sort();
            if (isTaken || queue.Count == 0)
                return;
            isTaken = true;
            network.Send(queue[0], Say.Grant);
            queue.RemoveAt(0);
        }
    }

    /// <summary>
    /// Each process asks the other, and is denied while that one tries too. Process 1 lets the other pass in its first round, which is all that
    /// the first rung sees. After that they can deny each other for ever, and only a cut-off or the last round of process 1 puts an end to it.
    /// </summary>
    [Protocol("latecomer")]
    private sealed class Latecomer : LockProtocol
    {
        private readonly int? rounds;
        private readonly int? mostTries;
        private readonly Quirk quirk;
        private readonly Network<Say> network;
        private bool wants;
        private bool isVeteran;
        private Say? answer;

        public Latecomer(Setup setup)
            : base(setup)
        {
            rounds = RoundsOf(setup);
            quirk = (Quirk)setup.Parameter("quirk", 0, 0, 9, "");
            mostTries = quirk == Quirk.CountsItsTries && rounds is not null ? setup.SearchBound("most-tries", 2, "") : null;
            network = setup.Network<Say>(Handle);
        }

        private enum Say
        {
            Ask,
            Grant,
            Deny,
        }

        protected override int? MostAttemptsOf(int i) => rounds;

        protected override async Routine Enter(int i)
        {
            var tries = 0;
            do
            {
                if (i == 1 && isVeteran && mostTries is not null && ++tries > mostTries)
                    await CutOff();
                (wants, answer) = (true, null);
                network.Send(1 - i, Say.Ask);
                await WaitUntil(() => answer is not null);
                if (answer == Say.Deny && i == 1 && quirk == Quirk.GivesUp && isVeteran)
                {
                    wants = false;
                    throw new TimeoutException();
                }
            } while (answer == Say.Deny);
        }

        protected override Routine Exit(int i)
        {
            (wants, isVeteran) = (false, true);
            return default;
        }

        private void Handle(int i, int from, Say message)
        {
            if (message != Say.Ask)
                answer = message;
            else if (i == 1 && wants && !isVeteran && answer != Say.Grant)
                network.Send(from, Say.Grant);
            else
                network.Send(from, wants ? Say.Deny : Say.Grant);
        }
    }
}
