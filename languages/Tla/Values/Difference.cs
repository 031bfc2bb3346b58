namespace Doorway.Languages.Tla;

/// <summary>Spells a large value in terms of the one that it replaces, in the notation of TLA+.</summary>
internal static class Difference
{
    /// <summary>A value of no more parts is always spelled out.</summary>
    public const int SmallWeight = 6;

    private const int ShortText = 30;
    private const int LongestPart = 1000;

    /// <summary>Null if that would be no shorter. The old value goes by its <paramref name="name"/>.</summary>
    public static string? Between(string name, Value old, Value now)
    {
        var full = now.Format(LongestPart);
        var brief = (old, now) switch
        {
            _ when full.Length <= ShortText => null,
            _ when old.Equals(now) => name,
            (Set before, Set after) => OfSets(name, before, after),
            (Function before, Function after) => OfFunctions(name, before, after),
            _ => null,
        };
        return brief?.Length < full.Length ? brief : null;
    }

    private static string OfSets(string name, Set before, Set after)
    {
        var (removed, added) = (new Set([.. before.Elements.Except(after.Elements)]), new Set([.. after.Elements.Except(before.Elements)]));
        var kept = removed.Count == 0 ? name : $@"{name} \ {removed.Format(LongestPart)}";
        return added.Count == 0 ? kept : $@"{(removed.Count == 0 ? kept : $"({kept})")} \cup {added.Format(LongestPart)}";
    }

    private static string? OfFunctions(string name, Function before, Function after)
    {
        if (before.Keys.IsFromOne && after.Keys.IsFromOne && OfSequences(name, before.Values, after.Values) is { } shifted)
            return shifted;
        if (before.Keys.Equals(after.Keys))
            return $"[{name} EXCEPT {string.Join(", ", Updates("!", before, after))}]";
        if (before.Keys.Elements.Any(key => after.Keys.IndexOf(key) < 0))
            return null;
        var changed = after
            .Keys.Elements.Zip(after.Values)
            .Where(pair => before.Keys.IndexOf(pair.First) < 0 || !before[pair.First].Equals(pair.Second));
        return $"{Function.Of(changed).Format(LongestPart)} @@ {name}";
    }

    private static string? OfSequences(string name, Value[] before, Value[] after) =>
        before.Length == after.Length ? null
        : after.Length > 0 && after.AsSpan(..^1).SequenceEqual(before) ? $"Append({name}, {after[^1].Format(LongestPart)})"
        : after.Length > 0 && after.AsSpan(1).SequenceEqual(before) ? $@"<<{after[0].Format(LongestPart)}>> \o {name}"
        : after.AsSpan().StartsWith(before) ? $@"{name} \o {Function.Tuple(after[before.Length..]).Format(LongestPart)}"
        : before.Length > 0 && before.AsSpan(1).SequenceEqual(after) ? $"Tail({name})"
        : before.AsSpan().StartsWith(after) ? $"SubSeq({name}, 1, {after.Length})"
        : before.AsSpan().EndsWith(after) ? $"SubSeq({name}, {before.Length - after.Length + 1}, {before.Length})"
        : null;

    private static IEnumerable<string> Updates(string path, Function before, Function after)
    {
        foreach (
            var (key, old, now) in before.Keys.Elements.Zip(before.Values, after.Values).Where(each => !each.Second.Equals(each.Third))
        )
        {
            var deeper = path + Function.Selector(key);
            if (old is Function was && now is Function { Weight: > SmallWeight } changed && was.Keys.Equals(changed.Keys))
                yield return string.Join(", ", Updates(deeper, was, changed));
            else
                yield return $"{deeper} = {Between("@", old, now) ?? now.Format(LongestPart)}";
        }
    }
}
