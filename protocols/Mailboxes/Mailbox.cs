namespace Doorway.Protocols;

/// <summary>The owner sees from two flags of 14 values whether there is mail, and neither side ever waits for the other.</summary>
[Protocol("mailbox", Source = Papers.Mailbox + ", section 4.5", Summary = "A wait-free mailbox with two 14-valued flags, on sussus and bounded signaling.")]
public sealed class Mailbox : MailboxWorkload
{
    private readonly Letterbox box;
    private readonly Operation<None, None> deliver, remove;
    private readonly Operation<None, bool> check;

    /// <summary>Declares the registers, and Figure 2 as the specification.</summary>
    public Mailbox(Setup setup) : base(setup)
    {
        box = new(setup, Letters, Owner);
        var letters = setup.Specify(initial: 0);
        deliver = letters.Command("deliver", (count, _) => count + 1, Letterbox.MostAccessesOfWrite);
        remove = letters.Command("remove", (count, _) => count - 1, Letterbox.MostAccessesOfWrite);
        check = letters.Function("check", Domain.Bool, (count, _) => (count, count > 0), mostAccesses: 2);
    }

    private protected override async Routine Deliver()
    {
        deliver.Call();
        await box.Deliver();
        await deliver.Return();
    }

    private protected override async Routine<bool> Check()
    {
        check.Call();
        var hasMail = await box.Check();
        await check.Return(hasMail);
        return hasMail;
    }

    private protected override async Routine<int> Remove()
    {
        // Only registers weaker than assumed can show her a letter too many, and linearizability reports that.
        if (box.Count == Letters) return 0;
        remove.Call();
        await box.Remove();
        await remove.Return();
        return 1;
    }
}
