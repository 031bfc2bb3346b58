namespace Doorway.Model;

/// <summary>A private variable that a process still has when it begins again after a crash, as one on its disk.</summary>
public sealed class Durable<T> : IHandle
{
    private readonly int id;
    private readonly PlainCodec codec;

    internal Durable(int id, PlainCodec codec) => (this.id, this.codec) = (id, codec);

    /// <summary>To get it gives a copy, so a change counts only once it is set. That is part of the step whose code does it, which must not have written, sent, entered or returned before.</summary>
    public T Value
    {
        get => codec.Decode<T>(RoutineProcess.Current.Durables[id]);
        set
        {
            var process = RoutineProcess.Current;
            process.RequireNothingShown();
            process.Keep(id, codec.Encode(0, value));
        }
    }

    long IHandle.Identity => id;

    /// <summary>Sets it in a step of its own, so that a crash can come just before, and just after.</summary>
    public async Routine Write(T value)
    {
        var process = RoutineProcess.Current;
        var hasSurroundings = process.Declaration.Surroundings is not null;
        if (hasSurroundings)
            await process.OwnStep();
        process.Keep(id, codec.Encode(0, value));
        if (hasSurroundings)
            await process.OwnStep();
    }
}
