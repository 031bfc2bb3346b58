namespace Doorway.Grains;

/// <summary>Sees from the notices where each process is, springs the ambushes that wait there, and knows who must stay.</summary>
internal sealed class AmbushWatch(bool isLock)
{
    private readonly List<Ambush> armed = [];
    private readonly List<(Catch Catch, bool StrikesAlone)> sprung = [];

    /// <summary>An order that is sent again must not arm an ambush twice.</summary>
    private readonly HashSet<int> known = [];
    private readonly Dictionary<int, Attempt> attempts = [];

    public bool Keeps(int process) => sprung.Exists(each => each.Catch.Kept == process);

    public bool AwaitsCallOf(int process) => armed.Exists(each => each.Place == Ambush.InCall && (each.Process ?? process) == process);

    public void Arm(Ambush ambush)
    {
        if (known.Add(ambush.Number))
            armed.Add(ambush);
    }

    public void Disarm(int ambush)
    {
        armed.RemoveAll(each => each.Number == ambush);
        sprung.RemoveAll(each => each.Catch.Ambush == ambush);
    }

    public void Forget(int process)
    {
        attempts.Remove(process);
        sprung.RemoveAll(each => each.Catch.Kept == process);
    }

    public Catch[] Observe(Notice notice)
    {
        List<Catch> catches = [];
        foreach (var (place, victim) in Arrivals(notice))
        {
            foreach (var ambush in armed.FindAll(each => each.Place == place && (each.Process ?? victim) == victim))
            {
                if (ambush.VisitsToPass > 0)
                    armed[armed.IndexOf(ambush)] = ambush with { VisitsToPass = ambush.VisitsToPass - 1 };
                else if (!sprung.Exists(other => other.Catch.Victim == victim && (other.StrikesAlone || ambush.StrikesAlone)))
                {
                    armed.Remove(ambush);
                    catches.Add(new(ambush.Number, victim, Kept: notice.Process));
                    sprung.Add((catches[^1], ambush.StrikesAlone));
                }
            }
        }

        return [.. catches];
    }

    private List<(string Place, int Process)> Arrivals(Notice notice)
    {
        List<(string, int)> Here(params string[] places) => [.. places.Select(place => (place, notice.Process))];
        var attempt = attempts.GetValueOrDefault(notice.Process);
        switch (notice.Kind)
        {
            case NoticeKind.Call:
                attempts[notice.Process] = new(notice.IsShared);
                return isLock ? Here(Ambush.Doorway) : [];
            case NoticeKind.InCall:
                return Here(Ambush.InCall);
            case NoticeKind.Touch when attempt is { IsInside: false }:
                attempt.IsInside = true;
                return [.. Here(Ambush.Critical, attempt.IsShared ? Ambush.Shared : Ambush.Exclusive), .. WaitersBehind(attempt)];
            case NoticeKind.Leave:
                attempts.Remove(notice.Process);
                return Here(Ambush.Exit);
            case NoticeKind.Return:
                attempts.Remove(notice.Process);
                return Here(isLock ? Ambush.Noncritical : Ambush.Idle);
            case NoticeKind.Mark:
                return Here(Ambush.Marked + notice.Name, Ambush.Marked + notice.Value);
            default:
                return [];
        }
    }

    // Nothing can keep a process within a library's acquire but holders who stay, and only one is kept. So it must be able to keep it out alone.
    private IEnumerable<(string, int)> WaitersBehind(Attempt holder) =>
        attempts
            .Where(each => !each.Value.IsInside && !Keeps(each.Key) && !(holder.IsShared && each.Value.IsShared))
            .Select(each => (Ambush.Waiting, each.Key));

    private sealed class Attempt(bool isShared)
    {
        public bool IsShared => isShared;

        public bool IsInside { get; set; }
    }
}
