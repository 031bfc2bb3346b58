namespace Doorway.Model;

/// <summary>
/// The medium of <c>tso</c> and <c>pso</c>: each process has a <see cref="StoreBuffer"/> for its part. Under <c>tso</c> this is the
/// machine of Sewell, Sarkar, Owens, Zappa Nardelli and Myreen, "x86-TSO", with buffers of a bounded size.
/// </summary>
internal sealed class WeakMemory(MemoryModel model, int capacity) : Medium
{
    public const int UsualCapacity = 4;
    public const int MostCapacity = 32;

    public override string Name => model.Name();

    public override string Description => "a memory with store buffers";

    public override string PartName => "buffer";

    public override bool DelaysWrites => true;

    public override PartCapacity Capacity { get; } = new("buffer", capacity, "a write");

    /// <summary>Null under sequential consistency. <paramref name="kinds"/> are those that the user has asked of any register.</summary>
    public static WeakMemory? Of(MemoryModel model, int? capacity, IEnumerable<RegisterKind> kinds)
    {
        if (!Enum.IsDefined(model))
            throw BadInputException.Unknown("memory", $"{model}", Enum.GetValues<MemoryModel>().Select(each => each.Name()));
        var size = (int)Numbers.Require(capacity ?? UsualCapacity, "the buffer", 1, MostCapacity);
        if (model == MemoryModel.Sc)
            return null;
        foreach (var kind in kinds)
            if (kind != RegisterKind.Atomic)
                throw new BadInputException(
                    $"under {model.Name()} each register is an atomic word, and none can be {kind.Name()}; leave out --registers or --memory"
                );
        return new(model, size);
    }

    public override StoreBuffer NewPart(int number) => new(model, Capacity.Size, number);

    public override bool NeedsRoom(in Event action) => action.Kind == EventKind.Write;

    public override string? BarTo(Fault fault) =>
        fault == Fault.Transient
            ? "a transient fault cannot start store buffers with any contents; choose another --fault, or --memory sc"
            : null;
}
