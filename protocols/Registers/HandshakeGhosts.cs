namespace Doorway.Protocols;

/// <summary>The paper's instruction pointers and ghost variables, and ghosts of its private variables a, b and c.</summary>
internal sealed class HandshakeGhosts(Setup setup, Domain<int> stamps)
{
    public readonly Label[] q = [.. Enumerable.Range(0, 4).Select(k => setup.Label($"q={k}"))];
    public readonly Label[] r = [.. Enumerable.Range(0, 4).Select(k => setup.Label($"r={k}"))];
    public readonly Ghost<bool> a = setup.Ghost("a", Domain.Bool, false);
    public readonly Ghost<bool> b = setup.Ghost("b", Domain.Bool, false);
    public readonly Ghost<bool> c = setup.Ghost("c", Domain.Bool, false);
    public readonly Ghost<int> t = setup.Ghost("t", stamps, 0);
    public readonly Ghost<int> U = setup.Ghost("U", stamps, 0);
    public readonly Ghost<int> u = setup.Ghost("u", stamps, 0);
    public readonly Ghost<int> s = setup.Ghost("s", stamps, 0);

    private readonly Ghost<int>[] stamp = [.. Enumerable.Range(0, 4).Select(k => setup.Ghost($"S.{k / 2}.{k % 2}", stamps, 0))];

    public Ghost<int> S(bool i, bool j) => stamp[(i ? 2 : 0) + (j ? 1 : 0)];
}
