using Doorway.Model;

// Szymański's flag algorithm: those who want in gather in a waiting room, close its door, and leave it in order.
// It needs atomic flags. Try: doorway check szymanski.cs --registers safe
[Protocol("szymanski", Processes = 3, MaxProcesses = 16, Claims = [Property.Exclusion, Property.DeadlockFreedom, Property.LockoutFreedom])]
public sealed class Szymanski(Setup setup) : LockProtocol(setup)
{
    private readonly RegisterArray<Place> flag = setup.PerProcess("flag", Domain.Enum<Place>(), Place.Away, RegisterKind.Atomic);

    private enum Place
    {
        Away,
        Outside,
        Waiting,
        InDoor,
        Inside,
    }

    protected override async Routine Enter(int i)
    {
        await flag[i].Write(Place.Outside);
        for (var j = 0; j < N; j++)
            await flag[j].Until(place => place < Place.InDoor);
        await flag[i].Write(Place.InDoor);
        if (await Anyone(Place.Outside))
        {
            await flag[i].Write(Place.Waiting);
            while (!await Anyone(Place.Inside)) { }
        }

        await flag[i].Write(Place.Inside);
        for (var j = 0; j < i; j++)
            await flag[j].Until(place => place <= Place.Outside);
    }

    protected override async Routine Exit(int i)
    {
        for (var j = i + 1; j < N; j++)
            await flag[j].Until(place => place is not (Place.Waiting or Place.InDoor));
        await flag[i].Write(Place.Away);
    }

    private async Routine<bool> Anyone(Place place)
    {
        for (var j = 0; j < N; j++)
            if (await flag[j].Read() == place)
                return true;
        return false;
    }
}
