using CsCheck;

namespace Doorway;

internal static class Seeded
{
    /// <summary>
    /// The same cases on every run. CsCheck's own seed fixes only the first case, so the generator is driven from here. Once a case
    /// has failed, CsCheck shrinks it. Its search is random, so only the smaller case in the message may differ between runs.
    /// </summary>
    public static void ForAll<T>(this Gen<T> generator, int cases, Action<T> assert)
    {
        var random = new PCG(1, 20_261_221);
        for (var k = 0; k < cases; k++)
        {
            var seed = random.ToString();
            var value = generator.Generate(random, null, out _);
            try
            {
                assert(value);
            }
            catch (Exception thrown)
            {
                var shrunk = Record.Exception(() => generator.Sample(assert, seed: seed, time: 2, threads: 1));
                throw new InvalidOperationException($"case {k} fails: {Check.Print(value)}\n{shrunk?.Message}", thrown);
            }
        }
    }
}
