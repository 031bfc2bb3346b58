namespace Doorway.Model;

/// <summary>What can be done with any rows of the table.</summary>
internal static class SettingRows
{
    /// <summary>The row that a key means, or null. Case, dashes and underscores make no difference, so <c>maxStates</c> will do.</summary>
    public static T? Find<T>(this IEnumerable<T> rows, string key)
        where T : Setting => rows.FirstOrDefault(row => row.Keys.Any(own => Letters(own) == Letters(key)));

    /// <summary>The values in which an owner differs from a new one, or from <paramref name="usual"/>, by name.</summary>
    public static Dictionary<string, string[]> ChangedIn<TOwner>(this IEnumerable<Setting<TOwner>> rows, TOwner owner, TOwner? usual = null)
        where TOwner : class, new() =>
        rows.Where(row => row.Differs(owner, usual ?? new())).ToDictionary(row => row.Name, row => row.Get(owner));

    /// <summary>Undoes <see cref="ChangedIn"/>. It opens no file, so the values may come from anywhere.</summary>
    public static TOwner ApplyTo<TOwner>(this IEnumerable<Setting<TOwner>> rows, TOwner owner, IReadOnlyDictionary<string, string[]> values)
        where TOwner : class, new() =>
        rows.Where(row => values.ContainsKey(row.Name)).Aggregate(owner, (result, row) => row.Set(result, values[row.Name]));

    /// <summary>Sets a value as the flag would, for the library.</summary>
    public static TOwner SetByName<TOwner>(this Setting<TOwner>[] rows, TOwner owner, string name, string[] values)
        where TOwner : class, new()
    {
        var row = rows.Find(name)
            ?? throw BadInputException.Unknown($"setting of {typeof(TOwner).Name}", name, rows.Select(each => each.Name));
        return row.Set(owner, row.Load(values, row.Name));
    }

    private static string Letters(string key) => key.Replace("-", "").Replace("_", "").ToLowerInvariant();
}
