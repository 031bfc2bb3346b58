namespace Doorway.Protocols;

/// <summary>
/// An atomic bit from three safe ones, after Tromp. V is the value; W and R differ while the reader has not caught up with it.
/// </summary>
internal sealed class BuiltBit(Setup setup, int writer) : Bit
{
    public const int MostStepsOfRead = 7;
    public const int MostStepsOfWrite = 3;

    private readonly Register<bool> V = setup.Register("V", Domain.Bool, false, Safe, writer);
    private readonly Register<bool> W = setup.Register("W", Domain.Bool, false, Safe, writer);
    private readonly Register<bool> R = setup.Register("R", Domain.Bool, false, Safe, 1 - writer);

    // The writer's copy of W; the reader's copy of R, and the value that it remembers.
    private bool w;
    private bool r;
    private bool v;

    public override async Routine<bool> Read()
    {
        if (await W.Read() == r)
            return v;
        var x = await V.Read();
        if (await W.Read() != r)
            await R.Write(r = !r);
        v = await V.Read();
        if (await W.Read() == r)
            return v;
        v = await V.Read();
        return x;
    }

    protected override async Routine Write(bool value, bool changes)
    {
        if (!changes)
            return;
        await V.Write(value);
        if (await R.Read() == w)
            await W.Write(w = !w);
    }
}
