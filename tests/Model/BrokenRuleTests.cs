namespace Doorway.Model.Tests;

[Quick]
public class BrokenRuleTests
{
    public enum Mistake
    {
        NotOwner,
        OutsideDomain,
        NoSuchIndex,
        UpdateSafe,
        Released,
        NotAwaited,
        RoutineNotAwaited,
        AwaitsTask,
        StepInTask,
        Throws,
        Swallows,
        Recurses,
    }

    [Theory]
    [InlineData(Mistake.NotOwner, "which belongs to process")]
    [InlineData(Mistake.OutsideDomain, "outside its domain 0..3")]
    [InlineData(Mistake.NoSuchIndex, "there is no x[7]")]
    [InlineData(Mistake.UpdateSafe, "only atomic registers offer read-modify-write")]
    [InlineData(Mistake.Released, "which it has released")]
    [InlineData(Mistake.NotAwaited, "never awaits")]
    [InlineData(Mistake.RoutineNotAwaited, "never awaits")]
    [InlineData(Mistake.AwaitsTask, "awaits a Task")]
    [InlineData(Mistake.StepInTask, "make it return Routine")]
    [InlineData(Mistake.Throws, "threw DivideByZeroException")]
    [InlineData(Mistake.Swallows, "outside its domain")]
    [InlineData(Mistake.Recurses, "nested more than")]
    public void The_error_names_the_rule_and_the_line(Mistake mistake, string rule)
    {
        var instance = new Declaration(
            ProtocolClass.Of<Clumsy>(),
            new() { Parameters = new Dictionary<string, int> { ["mistake"] = (int)mistake } }
        );
        var message = Assert.Throws<ProtocolException>(() => Rehearsal.Run(instance, purity: null)).Message;
        Assert.Contains(rule, message);
        Assert.StartsWith("BrokenRuleTests.cs:", message);
        Assert.Contains($"// {mistake}", File.ReadLines(Here()).ElementAt(int.Parse(message.Split(':')[1]) - 1));
    }

    private static string Here([System.Runtime.CompilerServices.CallerFilePath] string path = "") => path;

    [Protocol("clumsy")]
    private sealed class Clumsy(Setup setup) : LockProtocol(setup)
    {
        private readonly Mistake mistake = (Mistake)setup.Parameter("mistake", 0, 0, 100, "");
        private readonly RegisterArray<int> x = setup.PerProcess("x", Domain.Range(0, 3), 0, RegisterKind.Safe);
        private readonly RegisterSeries<bool> a = setup.Series("a", 1, Domain.Bool, false, RegisterKind.Atomic);

        protected override async Routine Enter(int i)
        {
            var zero = await x[i].Read();
            if (mistake == Mistake.NotOwner)
                await x[1 - i].Write(1); // NotOwner
            if (mistake == Mistake.OutsideDomain)
                await x[i].Write(4); // OutsideDomain
            if (mistake == Mistake.NoSuchIndex)
                await x[7].Read(); // NoSuchIndex
            if (mistake == Mistake.UpdateSafe)
                await x[i].Update(value => value); // UpdateSafe
            a.ReleaseBelow(1);
            if (mistake == Mistake.Released)
                await a[0, 0].Read(); // Released
            if (mistake == Mistake.NotAwaited)
                _ = x[i].Write(1); // NotAwaited
            if (mistake == Mistake.RoutineNotAwaited)
                _ = x[i].WriteIfChanged(1); // RoutineNotAwaited
            if (mistake == Mistake.AwaitsTask)
                await new TaskCompletionSource().Task; // AwaitsTask
            if (mistake == Mistake.StepInTask)
                await InTask(i);
            if (mistake == Mistake.Throws)
                await x[i].Write(1 / zero); // Throws
            if (mistake == Mistake.Recurses)
                await Deeper();
            try
            {
                if (mistake == Mistake.Swallows)
                    await x[i].Write(4); // Swallows
            }
            catch (BadInputException) { }

            await x[i].Read();
        }

        protected override Routine Exit(int i) => default;

        private static async Routine Deeper() => await Deeper(); // Recurses

        private async Task InTask(int i) => await x[i].Read(); // StepInTask
    }
}
