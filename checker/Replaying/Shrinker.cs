namespace Doorway.Checker;

/// <summary>
/// Deletes whatever a violation can do without. What is left of a schedule is executed leniently: a step whose result is no longer
/// possible gets the plainest one that is.
/// </summary>
internal sealed class Shrinker(Declaration declaration, Start start, FindingKind goal, CancellationToken interrupt)
{
    /// <summary>The most steps that it executes, which take some seconds. After that the shortest schedule so far is the answer.</summary>
    private const long MostWork = 100_000_000;

    /// <summary>Below this length, it is affordable to try pairs of deletions.</summary>
    private const int Short = 120;

    /// <summary>A trace this short is not worth shaking.</summary>
    private const int Few = 20;
    private const int ShakeTries = 30_000;

    /// <summary>The shortest failing schedule, with the number of the operation that each step belongs to.</summary>
    private List<(Choice Choice, int Operation)> best = [];
    private long work;

    private bool IsSpent => work > MostWork || interrupt.IsCancellationRequested;

    public List<Choice> Shrink(List<Choice> failing)
    {
        best = Execute(failing) ?? throw new InvalidOperationException("the schedule to shrink does not fail");
        for (var before = int.MaxValue; best.Count < before; )
        {
            before = best.Count;
            KeepOnlyTheEnd();
            for (var p = 0; p < declaration.Processes; p++)
                TryWithout((step, _) => step.Choice.Process == p);
            DeleteRuns(
                () => best.Max(step => step.Operation) + 1,
                (first, end) => (step, _) => step.Operation >= first && step.Operation < end
            );
            DeleteRuns(() => best.Count, (first, end) => (_, k) => k >= first && k < end);
            for (var p = 0; p < declaration.Processes; p++)
                DeleteRuns(() => best.Count, (first, end) => (step, k) => k >= first && k < end && step.Choice.Process == p);
            if (best.Count == before && best.Count <= Short)
                DeletePairs();
            if (best.Count == before)
                Shake();
        }

        return best.ConvertAll(step => step.Choice);
    }

    // A long trace usually fails because of its last few operations, so try those alone first.
    private void KeepOnlyTheEnd()
    {
        var operations = best.Count == 0 ? 0 : best.Max(step => step.Operation) + 1;
        for (var kept = 1; kept < operations && !TryWithout((step, _) => step.Operation < operations - kept); )
            kept += kept / 2 + 1;
    }

    // Delta debugging: runs of half the length, then of a quarter, and so on, and at last every short length.
    private void DeleteRuns(Func<int> count, Func<int, int, Func<(Choice Choice, int Operation), int, bool>> run)
    {
        for (var length = best.Count == 0 ? 0 : count() / 2; length > 0; length = length > 8 ? length / 2 : length - 1)
        {
            for (var first = 0; best.Count > 0 && first < count() && !IsSpent; )
                if (!TryWithout(run(first, first + length)))
                    first += length > 8 ? length : 1;
        }
    }

    // What one process does often matters only together with another's answer, as a delivery and its removal do.
    private void DeletePairs()
    {
        for (var a = 0; a < best.Count; a++)
        {
            for (var b = a + 1; b < best.Count; b++)
                _ = TryWithout((step, _) => step.Operation == a || step.Operation == b) || TryWithout((_, k) => k == a || k == b);
        }
    }

    // Values such as timestamps can make every deletion miss by a little. Dropping several operations at random while also
    // swapping some neighbours and changing some flickers gets out of such corners.
    private void Shake()
    {
        var rng = new Rng(best.Count);
        for (var tries = 0; tries < ShakeTries && best.Count > Few && !IsSpent; tries++)
        {
            var salt = (long)rng.Next();
            var odds = 2 + rng.Below(8);
            var kept = rng.OneIn(2) ? 0 : rng.Below(best[^1].Operation + 1);
            var rest = best.Where(step => step.Operation >= kept && (ulong)Rng.Derive(salt, step.Operation) % (ulong)odds != 0)
                .Select(step => step.Choice)
                .ToList();
            for (var changes = rng.Below(6); changes > 0 && rest.Count > 1; changes--)
            {
                var from = rng.Below(rest.Count);
                var to = rng.Below(rest.Count);
                if (rng.OneIn(2))
                    rest.Insert(to, rest[from]);
                else
                    (rest[from], rest[to]) = (rest[to], rest[from]);
            }

            if (Execute(rest, rng) is not { } shorter || shorter.Count >= best.Count)
                continue;
            best = shorter;
            return;
        }
    }

    private bool TryWithout(Func<(Choice Choice, int Operation), int, bool> doomed)
    {
        if (IsSpent)
            return false;
        work += best.Count;
        var rest = best.Where((step, k) => !doomed(step, k)).Select(step => step.Choice).ToList();
        if (rest.Count == best.Count || Execute(rest) is not { } shorter)
            return false;
        best = shorter;
        return true;
    }

    /// <summary>The steps up to the violation, or null if there is none.</summary>
    private List<(Choice, int)>? Execute(List<Choice> choices, Rng? flicker = null)
    {
        var execution = new Execution(declaration, start);
        var current = new int[declaration.Processes];
        var operations = 0;
        List<(Choice, int)> taken = [];
        try
        {
            foreach (var wanted in choices.TakeWhile(_ => !execution.Judge.IsOver))
            {
                var p = wanted.Process;
                if (wanted.IsFault || wanted.IsOfMedium ? !execution.Allows(wanted) : execution.Processes[p].IsStopped)
                    continue;
                if (execution.Processes[p].Section == Section.Noncritical && !wanted.IsOfMedium)
                    current[p] = operations++;
                var choice =
                    execution.Allows(wanted) ? wanted
                    : flicker is null ? execution.Plainest(p)
                    : execution.Any(p, flicker);
                execution.Step(choice);
                taken.Add((choice, current[p]));
            }
        }
        catch (BadInputException)
        {
            // This schedule meets some other fault in the code, so it is not the one we are after.
            return null;
        }

        work += taken.Count + Short;
        execution.Judge.Close();
        return execution.Judge.Findings.Exists(finding => finding.Kind == goal) ? taken : null;
    }
}
