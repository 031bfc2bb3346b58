using CsCheck;

namespace Doorway;

internal static class Seeded
{
    /// <summary>The same cases on every run. CsCheck's own seed fixes only the first case, so the generator is driven from here.</summary>
    public static void ForAll<T>(this Gen<T> generator, int cases, Action<T> assert)
    {
        var random = new PCG(1, 20_261_221);
        for (var k = 0; k < cases; k++)
        {
            var value = generator.Generate(random, null, out _);
            try
            {
                assert(value);
            }
            catch (Exception thrown)
            {
                throw new InvalidOperationException($"case {k} fails: {Check.Print(value)}", thrown);
            }
        }
    }
}
