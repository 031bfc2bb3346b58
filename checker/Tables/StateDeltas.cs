namespace Doorway.Checker;

/// <summary>
/// Shortens local states without loss. Most of their words name types and constants, so each is given by how it differs from the first that
/// had its length: the length, a bit for each word that differs, and those words. Equal states, and only those, have equal deltas.
/// </summary>
internal sealed class StateDeltas
{
    private readonly Dictionary<int, long[]> firstByLength = [];
    private readonly List<long> delta = [];

    public long[] Of(long[] state)
    {
        if (!firstByLength.TryGetValue(state.Length, out var first))
            firstByLength[state.Length] = first = state;
        delta.Clear();
        delta.Add(state.Length);
        for (var start = 0; start < state.Length; start += 64)
        {
            var mask = delta.Count;
            delta.Add(0);
            for (var k = start; k < Math.Min(state.Length, start + 64); k++)
            {
                if (state[k] == first[k])
                    continue;
                delta[mask] |= 1L << (k - start);
                delta.Add(state[k]);
            }
        }

        return [.. delta];
    }
}
