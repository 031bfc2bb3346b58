namespace Doorway.Model;

/// <summary>Tells repeated steps once.</summary>
internal static class StepFolding
{
    private const int LongestStretch = 60;

    /// <summary>Fewer lines than this are not worth a remark in their place.</summary>
    private const int LeastSaved = 6;

    /// <summary>A read joins an equal one that its process made since it last did anything but read, if nobody wrote that register since.</summary>
    public static List<StoryLine> Reads(IEnumerable<TraceStep> steps, TraceLoop? loop)
    {
        List<StoryLine> lines = [];
        Dictionary<(int Process, string? Register, long? Value, string? At, bool Stale), int> spinning = [];
        var last = 0L;
        foreach (var step in steps)
        {
            var key = (step.Process, step.Register, step.Value, step.At, step.Stale);
            var reads = step.Action == EventKind.Read.Name();
            var followsGap = step.Number != last + 1;
            last = step.Number;
            if (followsGap || Divides(loop, step) || step.Parts is not null || step.Action == EventKind.Tick.Name())
                spinning.Clear();
            if (reads && step is { Before: null, After: null } && spinning.TryGetValue(key, out var line))
            {
                lines[line] = lines[line] with { Times = lines[line].Times + 1 };
                continue;
            }

            if (!reads || step.Before is not null || step.After is not null)
                foreach (
                    var stale in spinning.Keys.Where(old => old.Process == step.Process || !reads && old.Register == step.Register).ToList()
                )
                    spinning.Remove(stale);
            if (reads && step.After is null)
                spinning[key] = lines.Count;
            lines.Add(new(step, 1) { FollowsGap = followsGap });
        }

        return lines;
    }

    /// <summary>Of a stretch that comes again and again, whatever its values, keeps the first turn and the last.</summary>
    public static List<StoryLine> Stretches(List<StoryLine> lines, TraceLoop? loop)
    {
        var shapes = ShapesOf(lines, loop);
        List<StoryLine> kept = [];
        for (var at = 0; at < lines.Count; )
        {
            var (length, hidden) = BestFold(shapes, at);
            kept.AddRange(lines.GetRange(at, length));
            var gone = lines.GetRange(at + length, hidden * length);
            var isSame = gone.Index().All(each => each.Item.Step.Matches(lines[at + each.Index % length].Step));
            if (hidden > 0)
                kept[^1] = kept[^1] with { Repeat = new(length, hidden, gone.Sum(line => (long)line.Times), isSame) };
            at += length + gone.Count;
        }

        return kept;
    }

    /// <summary>Numbers the lines, so that two get the same number if they differ only in their values.</summary>
    private static int[] ShapesOf(List<StoryLine> lines, TraceLoop? loop)
    {
        Dictionary<(int, string, string?, string), int> firstOfShape = [];
        var shapes = new int[lines.Count];
        foreach (var (k, line) in lines.Index())
        {
            var step = line.Step;
            var notes = string.Join(' ', (step.Before ?? []).Concat(step.After ?? []).Select(note => note.Split('(', '=')[0]));
            var shape = (step.Process, step.Action, step.At ?? step.Register, notes);

            // A line after a gap, or at an end of the loop, is like no other, so that no fold hides it.
            var standsAlone = line.FollowsGap || Divides(loop, step);
            if (!standsAlone)
                firstOfShape.TryAdd(shape, k);
            shapes[k] = standsAlone ? k : firstOfShape[shape];
        }

        return shapes;
    }

    private static bool Divides(TraceLoop? loop, TraceStep step) => step.Number == loop?.First || step.Number == loop?.Last + 1;

    private static (int Length, int HiddenTurns) BestFold(int[] shapes, int at)
    {
        var best = (Length: 1, HiddenTurns: 0);
        for (var length = 1; length <= LongestStretch && at + 3 * length <= shapes.Length; length++)
        {
            var hidden = shapes.AsSpan(at).CommonPrefixLength(shapes.AsSpan(at + length)) / length - 1;
            if (hidden * length >= Math.Max(LeastSaved, best.Length * best.HiddenTurns + 1))
                best = (length, hidden);
        }

        return best;
    }
}
