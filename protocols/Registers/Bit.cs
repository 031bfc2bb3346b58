namespace Doorway.Protocols;

/// <summary>A bit with one writer and one reader, which starts as false.</summary>
internal abstract class Bit
{
    /// <summary>The writer's own copy of the value.</summary>
    public bool Written { get; private set; }

    public abstract Routine<bool> Read();

    public Routine Write(bool value)
    {
        var changes = value != Written;
        Written = value;
        return Write(value, changes);
    }

    protected abstract Routine Write(bool value, bool changes);
}

/// <summary>One register. Unless it is atomic, it is never rewritten with its own value, which would make it flicker for nothing.</summary>
internal sealed class PlainBit(Setup setup, string name, int writer, RegisterKind kind) : Bit
{
    public Register<bool> Register { get; } = setup.Register(name, Domain.Bool, false, kind, writer);

    public override async Routine<bool> Read() => await Register.Read();

    protected override async Routine Write(bool value, bool changes)
    {
        if (changes || kind == Atomic)
            await Register.Write(value);
    }
}
