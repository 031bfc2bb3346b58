namespace Doorway.Checker.Tests;

/// <summary>Each server has a twin that is left waiting with work undone. The clients ask once, and finish.</summary>
public class IdleServerTests
{
    public enum Shape
    {
        PollsUnderLockAfterSignal,
        PollsUnderLockInBlocks,
        Parks,
        ParksAfterSignal,
        ParksAndKeepsItsPlace,
        KeepsItsPlaceUntilStopped,
        LeadsAndFollows,
        SpendsCredit,
        Joins,
    }

    [Theory]
    [InlineData(Shape.PollsUnderLockAfterSignal)]
    [InlineData(Shape.PollsUnderLockInBlocks)]
    [InlineData(Shape.Parks)]
    [InlineData(Shape.ParksAfterSignal)]
    [InlineData(Shape.ParksAndKeepsItsPlace)]
    [InlineData(Shape.KeepsItsPlaceUntilStopped)]
    [InlineData(Shape.LeadsAndFollows)]
    [InlineData(Shape.SpendsCredit)]
    [InlineData(Shape.Joins)]
    public void The_server_holds_and_its_twin_is_stuck(Shape shape)
    {
        Scenario Twin(int flawed) =>
            new()
            {
                Parameters = new Dictionary<string, int> { ["shape"] = (int)shape, ["flawed"] = flawed },
            };
        Assert.Equal(Verdict.Holds, Exhaustive.Check<Pool>(Twin(0)).Verdict);
        Assert.Equal(
            Verdict.Holds,
            Simulator
                .Simulate<Pool>(
                    Twin(0),
                    new()
                    {
                        Schedules = 10,
                        Steps = 200,
                        Seed = 1,
                    }
                )
                .Verdict
        );
        Assert.Contains("stuck for good", Exhaustive.Check<Pool>(Twin(1)).Reason);
    }

    [Protocol("pool", Processes = 4, Claims = ["small"])]
    private sealed class Pool : ObjectProtocol
    {
        private const int Clients = 2;
        private readonly Shape shape;
        private readonly bool isFlawed;
        private readonly Register<int> asked;
        private readonly Register<int> served;
        private readonly Register<int> jobs;
        private readonly Register<bool> mutex;
        private readonly Register<bool> started;
        private readonly Register<bool> stopped;
        private readonly Register<bool> parked;
        private readonly Operation<None, None> put;

        public Pool(Setup setup)
            : base(setup)
        {
            shape = (Shape)setup.Parameter("shape", 0, 0, 9, "");
            isFlawed = setup.Parameter("flawed", 0, 0, 1, "") == 1;
            asked = setup.Register("asked", Domain.UpTo(3), 0, RegisterKind.Atomic);
            served = setup.Register("served", Domain.UpTo(3), 0, RegisterKind.Atomic);
            jobs = setup.Register("jobs", Domain.UpTo(3), 0, RegisterKind.Atomic);
            mutex = setup.Register("mutex", Domain.Bool, false, RegisterKind.Atomic);
            started = setup.Register("started", Domain.Bool, false, RegisterKind.Atomic);
            stopped = setup.Register("stopped", Domain.Bool, false, RegisterKind.Atomic);
            parked = setup.Register("parked", Domain.Bool, false, RegisterKind.Atomic);
            put = setup.Operation("put");
            setup.Invariant("small", now => now.Of(jobs) <= Clients);
        }

        protected override async Routine Run(int i)
        {
            if (i < Clients)
                await Ask();
            else if (i == Clients || shape == Shape.LeadsAndFollows)
                await Serve();
        }

        private async Routine Ask()
        {
            var locks = shape is Shape.PollsUnderLockAfterSignal or Shape.PollsUnderLockInBlocks or Shape.Joins;
            put.Call();
            await started.Write(true);
            if (locks)
                await Lock();
            if (shape != Shape.Joins || !isFlawed)
                await jobs.Add(1);
            var isLast = await asked.Add(1) == Clients - 1;
            if (locks && !(isFlawed && isLast && shape != Shape.Joins))
                await mutex.Write(false);
            await parked.Write(false);
            await put.Return();
        }

        private async Routine Serve()
        {
            if (shape is Shape.PollsUnderLockAfterSignal or Shape.ParksAfterSignal)
                await started.Until(isSet => isSet);
            for (var place = 0; ; )
            {
                switch (shape)
                {
                    case Shape.PollsUnderLockAfterSignal:
                        await Lock();
                        if (await jobs.Read() > 0)
                            await jobs.Add(-1);
                        await mutex.Write(false);
                        break;
                    case Shape.PollsUnderLockInBlocks:
                        await LockInBlock();
                        await Atomically(block => block.Write(jobs, Math.Max(0, block.Read(jobs) - 1)));
                        await mutex.Write(false);
                        break;
                    case Shape.Parks or Shape.ParksAfterSignal:
                        // The test and the work share a line, and so a site.
                        var hasWorked = await jobs.Read() > 0 && await jobs.Add(-1) > 0;
                        if (!hasWorked)
                            await Park(jobs, whileAt: 0);
                        break;
                    case Shape.ParksAndKeepsItsPlace when await asked.Read() == place:
                        await Park(asked, whileAt: place);
                        break;
                    case Shape.ParksAndKeepsItsPlace:
                        place = (place + 1) % 4;
                        await served.Write(place);
                        break;
                    case Shape.KeepsItsPlaceUntilStopped when await stopped.Read():
                        return;
                    case Shape.KeepsItsPlaceUntilStopped:
                        if (isFlawed && place > 0)
                            await mutex.Until(isHeld => isHeld);
                        await asked.Until(count => count != place);
                        place = (place + 1) % 4;
                        await served.Write(place);
                        break;
                    case Shape.LeadsAndFollows:
                        await Lock();
                        await jobs.UpdateWhen(count => count > 0, count => count - 1);
                        if (!isFlawed)
                            await mutex.Write(false);
                        break;
                    case Shape.SpendsCredit:
                        await LockInBlock();
                        await Atomically(block =>
                        {
                            block.Await(block.Read(jobs) > 0);
                            block.Write(jobs, block.Read(jobs) - 1);
                        });
                        if (!isFlawed)
                            await mutex.Write(false);
                        break;
                    case Shape.Joins:
                        await Lock();
                        var done = await jobs.Read();
                        await mutex.Write(false);
                        if (done == Clients)
                            return;
                        break;
                }
            }
        }

        private async Routine Lock() => await mutex.UpdateWhen(isHeld => !isHeld, _ => true);

        private async Routine LockInBlock() =>
            await Atomically(block =>
            {
                block.Await(!block.Read(mutex));
                block.Write(mutex, true);
            });

        /// <summary>The flawed twin does not look again before it sleeps, and so can miss a wake-up.</summary>
        private async Routine Park(Register<int> queue, int whileAt)
        {
            await parked.Write(true);
            if (isFlawed || await queue.Read() == whileAt)
                await parked.Until(isSet => !isSet);
            else
                await parked.Write(false);
        }
    }
}
