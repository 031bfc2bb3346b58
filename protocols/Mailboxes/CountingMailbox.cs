namespace Doorway.Protocols;

/// <summary>
/// A mailbox that is to behave as Figure 2 of "The Mailbox Problem": check tells whether more letters were delivered than removed.
/// </summary>
internal abstract class CountingMailbox : MailboxWorkload
{
    private readonly Operation<None, None> deliver;
    private readonly Operation<None, None> remove;
    private readonly Operation<None, bool> check;
    private int removed;

    protected CountingMailbox(Setup setup, int mostStepsOfWrite)
        : base(setup)
    {
        var letters = setup.Specify(initial: 0);
        deliver = letters.Command("deliver", (count, _) => count + 1, mostStepsOfWrite);
        remove = letters.Command("remove", (count, _) => count - 1, mostStepsOfWrite);
        check = letters.Function("check", Domain.Bool, (count, _) => (count, count > 0), mostSteps: 2);
    }

    protected abstract Routine OnDeliver();

    protected abstract Routine<bool> OnCheck();

    protected abstract Routine OnRemove();

    protected sealed override async Routine Deliver()
    {
        deliver.Call();
        await OnDeliver();
        await deliver.Return();
    }

    protected sealed override async Routine<bool> Check()
    {
        check.Call();
        var hasMail = await OnCheck();
        await check.Return(hasMail);
        return hasMail;
    }

    protected sealed override async Routine<int> Remove()
    {
        // A check that shows her a letter too many is wrong, and linearizability reports that.
        if (removed == Letters)
            return 0;
        removed++;
        remove.Call();
        await OnRemove();
        await remove.Return();
        return 1;
    }
}
