namespace Doorway.Protocols;

/// <summary>A bit z_i[γ] for each cycle γ of two or more processes and each i on it. A cycle is its digits, least first: "021".</summary>
internal sealed class Cycles
{
    /// <summary>Six processes need 1,950 bits, seven would need 13,692, and eight 109,592.</summary>
    public const int MostProcesses = 6;

    private readonly string[] all;
    private readonly RegisterMap<(int Owner, string Cycle), bool> z;

    public Cycles(Setup setup)
    {
        all = [.. Enumerable.Range(0, setup.N).SelectMany(first => Extensions($"{first}", setup.N))];
        z = setup.Map("z", all.SelectMany(cycle => cycle.Select(digit => (digit - '0', cycle))), Domain.Bool, Initial.Any, Safe, key =>
            key.Item1
        );
    }

    public Register<bool> this[int i, string cycle] => z[(i, cycle)];

    public static int Before(string cycle, int i) => cycle[(cycle.IndexOf((char)('0' + i)) + cycle.Length - 1) % cycle.Length] - '0';

    /// <summary>CYC(i): the cycles that contain i.</summary>
    public string[] Through(int i) => Array.FindAll(all, cycle => cycle.Contains((char)('0' + i)));

    /// <summary>CYC(j, i): the cycles in which j comes immediately before i.</summary>
    public string[] Through(int j, int i) => Array.FindAll(Through(i), cycle => Before(cycle, i) == j);

    public async Routine<bool> CGV(string cycle, int i) =>
        Turns.CGV(await this[Before(cycle, i), cycle].Read(), isFirst: cycle[0] - '0' == i);

    public async Routine<bool> CG(string cycle, int i) => await this[i, cycle].Read() == await CGV(cycle, i);

    private static IEnumerable<string> Extensions(string path, int n) =>
        Enumerable
            .Range(0, n)
            .Select(j => (char)('0' + j))
            .Where(j => j > path[0] && !path.Contains(j))
            .SelectMany(j => Extensions(path + j, n).Prepend(path + j));
}
