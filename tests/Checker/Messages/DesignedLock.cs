namespace Doorway.Checker.Tests.Messages;

/// <summary>Runs a <see cref="Design"/> on the public API. A clock and a marked doorway are told from a class's code, so each needs a class.</summary>
internal abstract class DesignedLock : LockProtocol
{
    private readonly Network<int> network;
    private Fields fields;

    protected DesignedLock(Setup setup)
        : base(setup)
    {
        Design = new DesignDraw(setup.Parameter("seed", 0, 0, int.MaxValue, "")).Design;
        network = setup.Network<int>(Handle, Design.InFlight);
    }

    protected Design Design { get; }

    public static ProtocolClass ClassFor(Design design) =>
        !design.MarksDoorway ? ProtocolClass.Of<Unmarked>()
        : design.KeepsTime ? ProtocolClass.Of<Marked>()
        : ProtocolClass.Of<Timeless>();

    protected override int? MostAttemptsOf(int i) => Design.AttemptsOf(i);

    protected override Routine Enter(int i) => Follow(Design.Entry, i);

    protected override Routine Exit(int i) => Follow(Design.Exit, i);

    protected virtual async Routine Wait(Deed wait) => await WaitUntil(() => fields[wait.X] != 0);

    protected virtual void SetAlarm(Word alarm, int ticks) => throw new InvalidOperationException("this design was to keep no time");

    private void Handle(int i, int from, int message)
    {
        foreach (var rule in Design.Handler)
            if (Apply(rule, new(N, i, from, message)) is { Act: Act.Stop })
                return;
    }

    private async Routine Follow(Rule[] table, int i)
    {
        for (var line = 0; line < table.Length; line++)
        {
            var last = Apply(table[line], new(N, i));
            if (last is { Act: Act.GiveUp })
                throw new TimeoutException();
            if (last is { Act: Act.Retry })
                line = -1;
            else if (last is { IsWait: true })
                await Wait(last);
        }
    }

    /// <summary>Returns the last deed, which is left to the caller if it waits or leaves the line.</summary>
    private Deed? Apply(Rule rule, Scope scope)
    {
        if (!scope.Admits(rule, fields))
            return null;
        foreach (var (act, x, y) in rule.Deeds)
        {
            if (act == Act.Set)
                fields = fields.With(x, scope.ValueOf(y, fields));
            else if (act == Act.Send)
                network.Send(scope.ValueOf(x, fields) % N, (int)y);
            else if (act == Act.Broadcast)
                network.Broadcast((int)x);
            else if (act == Act.Alarm)
                SetAlarm(x, (int)y);
        }

        return rule.Deeds.LastOrDefault();
    }

    [Protocol("timeless-design", MaxProcesses = 3)]
    private sealed class Timeless(Setup setup) : DesignedLock(setup)
    {
        protected override Routine Doorway(int i) => Follow(Design.Doorway, i);
    }

    private abstract class Timed : DesignedLock
    {
        private readonly Alarm bell;
        private readonly Alarm beat;

        protected Timed(Setup setup)
            : base(setup)
        {
            bell = setup.Alarm("bell", i => Handle(i, i, (int)Word.Bell));
            beat = setup.Alarm("beat", i => Handle(i, i, (int)Word.Beat), Design.Beats ? 1 : null);
        }

        protected override async Routine Wait(Deed wait)
        {
            if (wait.Act == Act.Await)
                await base.Wait(wait);
            else if (wait.Act == Act.Sleep)
                await Sleep((int)wait.Y);
            else
            {
                var isInTime = await WaitUntil(() => fields[wait.X] != 0, timeout: (int)wait.Y);
                fields = fields.With(Word.Late, isInTime ? 0 : 1);
            }
        }

        protected override void SetAlarm(Word alarm, int ticks)
        {
            var chosen = alarm == Word.Bell ? bell : beat;
            if (ticks == 0)
                chosen.Cancel();
            else
                chosen.Set(ticks);
        }
    }

    [Protocol("marked-design", MaxProcesses = 3)]
    private sealed class Marked(Setup setup) : Timed(setup)
    {
        protected override Routine Doorway(int i) => Follow(Design.Doorway, i);
    }

    [Protocol("unmarked-design", MaxProcesses = 3)]
    private sealed class Unmarked(Setup setup) : Timed(setup)
    {
        protected override async Routine Enter(int i)
        {
            await Follow(Design.Doorway, i);
            await base.Enter(i);
        }
    }
}
