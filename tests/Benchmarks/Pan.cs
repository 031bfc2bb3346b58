namespace Doorway.Benchmarks;

/// <summary>Spin's verifier for one of the models in <c>spin/</c>. Needs Spin and gcc.</summary>
internal static class Pan
{
    private static readonly string Folder = Path.Combine(AppContext.BaseDirectory, "spin");

    /// <summary>Returns what runs it, so that generating and compiling are not timed.</summary>
    public static async Task<Func<Task<Timed>>> Build(string model, string depth, string flags = "")
    {
        await Timed.Run($"spin -DSAFE {model}", Folder);
        await Timed.Run($"gcc -w -O2 -DSAFETY {flags} -o pan pan.c", Folder);
        return () => Timed.Run($"./pan -E -n {depth} -w24", Folder);
    }
}
