namespace Doorway.Model;

/// <summary>
/// The one rule for what must have happened before a property may hold. Of a search it asks more than of a sample, as what does
/// not happen in a search cannot happen at all.
/// </summary>
internal sealed class EvidenceRule(Declaration declaration, Evidence evidence, bool isSearch)
{
    /// <summary>With all the waiting inside its doorway, any lock would keep the properties that speak of doorways.</summary>
    public const string DoorwayWaits =
        "a process can wait in its doorway, which makes the order of doorways meaningless; move the waiting into Enter";

    private ProcessSet Idle =>
        ProcessSet.All(declaration.Processes).Except(evidence.Completed).Except(evidence.Lost).Except(declaration.Servers);

    private string Ever => isSearch ? "in any execution" : "in what was sampled";

    /// <summary>What a reader should know of a verdict that holds.</summary>
    public string? Note =>
        declaration.IsLock && declaration.Processes == 1 ? "there is one process, and so nobody to exclude"
        : declaration is { IsLock: true, Formal: null } && declaration.Processes - declaration.Servers.Count == 1
            ? "only one process ever tries, so there is nobody to exclude"
        : !evidence.Serving.IsEmpty
            ? $"{Spelled(evidence.Serving)} can be left waiting for more work, as a server is, when the others have finished"
        : isSearch || evidence.Completed.IsEmpty ? null
        : Idle.Where(p => declaration.IsLock || evidence.HasCalled(p)) is { IsEmpty: false } starved
            ? $"{Spelled(starved)} never {(declaration.IsLock ? "entered" : "returned from a call")} in this sample"
        : null;

    /// <summary>The verdict on a property that nothing has broken. <paramref name="reach"/> says how far it goes, if it holds.</summary>
    public PropertyVerdict VerdictOn(string property, string reach) =>
        Lacks(property) is { } lack
            ? new(Verdict.Inconclusive, lack)
            : new(Verdict.Holds, string.Join("; ", Caveats(property).Prepend(reach)));

    /// <summary>Why the property may not hold on this evidence, or null if it may.</summary>
    public string? Lacks(string property) =>
        Awaits(property) ?? (declaration.Describe(property).NeedsDoorway && evidence.DoorwayWaits ? DoorwayWaits : null);

    /// <summary>What has yet to happen before the property may hold, and so may come with more steps, or null if nothing has.</summary>
    public string? Awaits(string property) =>
        OfStarts()
        ?? (declaration.IsLock ? OfLock() ?? OfModes(property) : OfCalls() ?? OfServers() ?? OfObjectsProcesses() ?? OfSubject(property))
        ?? OfLabels(property)
        ?? OfFleetingPlaces(property)
        ?? OfPremise(property);

    /// <summary>Says so if the verdict on a property of the protocol's own turns on a section or a label that lies within one step.</summary>
    public string? OfFleetingPlaces(string property)
    {
        if (declaration.OwnProperty(property) is null)
            return null;
        var places = evidence.Places;
        foreach (var place in declaration.Places())
        {
            var number = declaration.NumberOf(property, place);
            var askedAndPassed = place.IsLabel ? places.Asked[number].Bits & evidence.Markers(place.Id).Bits : 0;
            var neverShown = (places.MayMatter[number].Bits | askedAndPassed) & ~places.Shown[place.Number].Bits;
            var unseen = new ProcessSet(places.Matters[number].Bits | neverShown);
            if (!unseen.IsEmpty)
                return Fleeting(property, place, Spelled(unseen));
        }

        return null;
    }

    private string Fleeting(string property, Place place, string who)
    {
        var name = place.IsLabel ? $"the label '{declaration.Labels[place.Id]}'" : $"the section {(Section)place.Id}";
        return $"{property} speaks of {name}, which {who} can reach and leave within one step, so that no state shows it; "
            + "give it a step of its own, such as a read";
    }

    private string Spelled(ProcessSet processes) =>
        $"{(processes.Count == 1 ? "process" : "processes")} {string.Join(", ", processes.ToArray().Select(declaration.NameOf))}";

    private IEnumerable<string> Caveats(string property)
    {
        if (!evidence.CutOff.IsEmpty)
            yield return "a cut-off was reached";
        if (evidence.FilledMedium)
            yield return $"with {declaration.Medium.Capacity!.AsObstacle}";
        if (evidence.HasGivenUp && declaration.Describe(property).Kind is PropertyKind.Progress or PropertyKind.Nonblocking)
            yield return declaration.IsLock ? "an attempt that gives up counts as ended" : "a call that times out counts as ended";
        if (declaration.Describe(property).Caveat(declaration) is { } caveat)
            yield return caveat;
    }

    private string Remedy() =>
        !evidence.CutOff.IsEmpty ? $", as a cut-off comes first{declaration.Limits()}; {declaration.RaiseTheBound()}"
        : isSearch ? ""
        : "; sample for longer with --duration, or let check tell whether it can";

    private string? OfStarts() => declaration.Formal is { HasStartWithin: false } ? FormalModel.NoStartWithin : null;

    private string? OfLock()
    {
        if (evidence.Completed.IsEmpty)
            return $"no operation {(isSearch ? "ever completes" : "completed")}: nobody enters{(evidence.CutOff.IsEmpty ? "" : Remedy())}";
        if (isSearch)
            return Idle.IsEmpty ? null : $"{Spelled(Idle)} cannot enter in any execution{Remedy()}";
        return evidence.Completed.Count == 1 && !Idle.IsEmpty
            ? $"only {Spelled(evidence.Completed)} entered, which shows nothing of a lock; {Spelled(Idle)} did not{Remedy()}"
            : null;
    }

    private string? OfModes(string property)
    {
        var sharing = declaration.Sharing;
        if (!sharing.HasModes)
            return null;
        if (sharing.AdmitsAll && declaration.Describe(property).NeedsConflict)
            return $"all {declaration.Processes} processes may be inside together, so there is nobody to keep out; raise -n";
        foreach (var mode in new[] { LockMode.Exclusive, LockMode.Shared })
        {
            var missing = sharing.Asking(mode).Except(evidence.Entered(mode)).Except(evidence.Lost);
            if (!missing.IsEmpty && (isSearch || evidence.Entered(mode).IsEmpty))
                return $"{Spelled(missing)} {(isSearch ? "cannot" : "did not")} enter in {mode.Name()} mode {Ever}{Remedy()}";
        }

        return null;
    }

    private string? OfPremise(string property) =>
        declaration.OwnProperty(property) is { Kind: ClaimKind.LeadsTo } && !evidence.Premises.Contains(property)
            ? $"what {property} leads from is not true {Ever}{Remedy()}"
            : null;

    private string? OfCalls()
    {
        foreach (var (id, operation) in declaration.OperationsById.Index())
            if (!evidence.HasReturned(id) && evidence.Callers(id).Except(evidence.Lost) is { IsEmpty: false } callers)
                return $"{operation.Name} is called by {Spelled(callers)}, and does not return {Ever}{Remedy()}";
        return null;
    }

    private string? OfServers() =>
        evidence.Serving.Where(p => !Servers.Of(declaration).IsServer(p, evidence)) is { IsEmpty: false } clients
            ? $"progress stopped: {Spelled(clients)} can be left waiting between calls, when the others have finished"
            : null;

    // A process need not call anything: its work may be done, or it may only serve the others.
    private string? OfObjectsProcesses()
    {
        if (!isSearch)
            return !declaration.HasOperations && evidence.Acted.IsEmpty && evidence.Halted.Count < declaration.Processes
                ? "no process did anything but wait"
                : null;
        var held = Idle.Where(p =>
            evidence.HasCalled(p)
            || !evidence.Halted.Contains(p) && (!evidence.Acted.Contains(p) || declaration.HasOperations && evidence.CutOff.Contains(p))
        );
        return held.IsEmpty ? null
            : declaration.HasOperations
            && Array.Exists(held.ToArray(), p => evidence.HasCalled(p) || evidence.Acted.Contains(p) || evidence.CutOff.Contains(p))
                ? $"{Spelled(held)} cannot complete a call in any execution{Remedy()}"
            : $"{Spelled(held)} cannot do anything but wait in any execution{Remedy()}";
    }

    // An object's built-in properties speak of certain calls, and say nothing if none of those returns.
    private string? OfSubject(string property)
    {
        if (declaration.Describe(property).SpeaksOf is not { } speaksOf)
            return null;
        var subject = Enumerable.Range(0, declaration.OperationsById.Length).Where(id => speaksOf(declaration, id)).ToList();
        return subject.Exists(evidence.HasReturned) ? null
            : evidence.Completed.IsEmpty ? $"no operation {(isSearch ? "ever completes" : "completed")}"
            : subject.Count == 0 ? "the specification has no operation"
            : $"{property} speaks of {string.Join(" and ", subject.Select(id => declaration.OperationsById[id].Name))}, which nobody calls {Ever}";
    }

    private string? OfLabels(string property)
    {
        var own = declaration.OwnProperty(property);
        if (own is null || own.IsFormula || Enumerable.Range(0, declaration.Labels.Length).All(IsShown))
            return null;

        // A test that is cut short by && may never get as far as a label that it holds.
        var held = own.HeldLabels().ToList();
        foreach (var (label, name) in declaration.Labels.Index())
        {
            if (
                IsShown(label)
                || evidence.Places.Asked[declaration.NumberOf(property, Place.OfLabel(label))].IsEmpty && !held.Contains(label)
            )
                continue;
            return !evidence.IsMarked(label) ? $"{property} asks about the label '{name}', which no process marks {Ever}; call its Mark()"
                : own.IsTemporal && !evidence.CutOff.IsEmpty ? $"{property} asks about the label '{name}', which no state has{Remedy()}"
                : Fleeting(property, Place.OfLabel(label), "a process");
        }

        return null;
    }

    private bool IsShown(int label) => !evidence.Places.Shown[Place.OfLabel(label).Number].IsEmpty;
}
