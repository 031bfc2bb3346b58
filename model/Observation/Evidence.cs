using System.Numerics;

namespace Doorway.Model;

/// <summary>What has happened in some execution. <see cref="EvidenceRule"/> says whether that is enough for a property to hold.</summary>
internal sealed class Evidence(int processes)
{
    /// <summary>A doorway that is seen with this many different numbers of repeated reads is taken to wait.</summary>
    private const int ManyLengths = 5;

    /// <summary>A cache of the lines seen last, which spares <see cref="Sites"/> nearly all its lookups.</summary>
    private readonly Site[] recentSites = new Site[128];

    private readonly ProcessSets callers = new();
    private readonly ProcessSets returners = new();
    private readonly ProcessSets markers = new();
    private readonly ProcessSets entrants = new();

    /// <summary>By process, the numbers of repeated reads that its doorways have made.</summary>
    private readonly LengthSet[] doorwayLengths = new LengthSet[processes];

    private bool isEmpty = true;

    public HashSet<Site> Sites { get; } = [];

    public PlaceEvidence Places { get; } = new();

    /// <summary>The protocol's own liveness properties whose premises have been true. Only a search keeps this.</summary>
    public HashSet<string> Premises { get; } = [];

    /// <summary>The processes that have entered, or returned from a call.</summary>
    public ProcessSet Completed { get; private set; }

    /// <summary>The processes that have done more than wait. A sample keeps this only for an object without operations.</summary>
    public ProcessSet Acted { get; private set; }

    public ProcessSet Halted { get; private set; }

    public ProcessSet CutOff { get; private set; }

    /// <summary>The processes that crashed, or were shut down, in every execution.</summary>
    public ProcessSet Lost { get; private set; }

    /// <summary>The processes that were seen to wait in their doorways.</summary>
    public ProcessSet WaitedInDoorway { get; set; }

    /// <summary>The processes that were left waiting for more work when all the others had finished, and were taken for servers.</summary>
    public ProcessSet Serving { get; set; }

    /// <summary>Whether an action had to wait for room in a part of the medium.</summary>
    public bool FilledMedium { get; set; }

    /// <summary>Whether an attempt has given up, or a call has timed out. Only a search needs this.</summary>
    public bool HasGivenUp { get; private set; }

    public bool DoorwayWaits => !WaitedInDoorway.IsEmpty || Array.Exists(doorwayLengths, seen => seen.Count >= ManyLengths);

    private ProcessSets[] AllSets => [callers, returners, markers, entrants, .. Places.All];

    public ProcessSet Entered(LockMode mode) => entrants[mode == LockMode.Shared ? 1 : 0];

    public ProcessSet Callers(int operation) => callers[operation];

    public bool HasCalled(int process) => callers.Union.Contains(process);

    public bool HasReturned(int operation) => !returners[operation].IsEmpty;

    public ProcessSet Markers(int label) => markers[label];

    public bool IsMarked(int label) => !markers[label].IsEmpty;

    /// <summary>
    /// Gathers all the evidence of a step, for a search. A sample calls the methods below instead, each only where it applies.
    /// </summary>
    public void Observe(ReadOnlySpan<Event> step)
    {
        foreach (ref readonly var e in step)
        {
            if (e.OnRegister)
                Access(e.Site);
            else
                Note(e);
            if (e.HasEffect)
                Act(e.Process);
        }
    }

    public void Access(Site site)
    {
        ref var recent = ref recentSites[site.Line & (recentSites.Length - 1)];
        if (recent == site)
            return;
        recent = site;
        Sites.Add(site);
    }

    public void Note(in Event e)
    {
        if (e.CompletesOperation)
            Completed = Completed.With(e.Process);
        switch (e.Kind)
        {
            case EventKind.Enter:
                entrants.Add(e.IsShared ? 1 : 0, e.Process);
                break;
            case EventKind.Call:
                callers.Add(e.Operation, e.Process);
                break;
            case EventKind.Return:
                returners.Add(e.Operation, e.Process);
                break;
            case EventKind.Mark:
                markers.Add(e.Label, e.Process);
                break;
            case EventKind.Send or EventKind.Wait or EventKind.Sleep:
                Access(e.Site);
                break;
            case EventKind.GiveUp or EventKind.TimeOut:
                HasGivenUp = true;
                break;
            case EventKind.Halt:
                Halted = Halted.With(e.Process);
                break;
            case EventKind.CutOff:
                CutOff = CutOff.With(e.Process);
                break;
        }
    }

    public void Act(int process) => Acted = Acted.With(process);

    public void Lose(int process) => Lost = Lost.With(process);

    public void EndDoorway(int process, int repeatedReads) => doorwayLengths[process] = doorwayLengths[process].With(repeatedReads);

    /// <summary>Pools another execution with those that were pooled here before.</summary>
    public void Add(Evidence other)
    {
        Sites.UnionWith(other.Sites);
        Add(other.Numbers());
    }

    /// <summary>All but <see cref="Sites"/>, in a form that can be sent.</summary>
    public ulong[][] Numbers() =>
        [
            [Completed.Bits, Acted.Bits, Halted.Bits, CutOff.Bits, WaitedInDoorway.Bits, Lost.Bits, FilledMedium ? 1UL : 0, Serving.Bits],
            [.. doorwayLengths.Select(seen => seen.Bits)],
            .. AllSets.Select(sets => sets.Numbers()),
        ];

    public void Add(ulong[][] numbers)
    {
        var sets = numbers[0];
        Completed = new(Completed.Bits | sets[0]);
        Acted = new(Acted.Bits | sets[1]);
        Halted = new(Halted.Bits | sets[2]);
        CutOff = new(CutOff.Bits | sets[3]);
        WaitedInDoorway = new(WaitedInDoorway.Bits | sets[4]);
        Lost = new(isEmpty ? sets[5] : Lost.Bits & sets[5]);
        FilledMedium |= sets[6] != 0;
        Serving = new(Serving.Bits | sets[7]);
        isEmpty = false;
        for (var p = 0; p < processes; p++)
            doorwayLengths[p] = new(doorwayLengths[p].Bits | numbers[1][p]);
        foreach (var (own, others) in AllSets.Zip(numbers[2..]))
            own.Add(others);
    }

    /// <summary>A set of lengths with a bit for each, modulo 64. That is enough to tell whether there are many.</summary>
    private readonly record struct LengthSet(ulong Bits)
    {
        public int Count => BitOperations.PopCount(Bits);

        public LengthSet With(int length) => new(Bits | 1UL << length);
    }
}
