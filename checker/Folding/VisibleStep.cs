namespace Doorway.Checker;

/// <summary>What a view shows of a step. <paramref name="Sets"/> gives further registers a value or, with none, garbles them.</summary>
internal sealed record VisibleStep(Event[] Events, int Register, (int Register, long? Value)[] Sets)
{
    /// <summary>The access of a step that has a <see cref="Register"/>. Its value is the result that the step needs.</summary>
    public ref readonly Event Access => ref Events[Event.ActionOf(Events)];

    /// <summary>The step as numbers. Steps that the view cannot tell apart have equal ones.</summary>
    public long[] Spell(View view)
    {
        List<long> spelling = [Register, Events.Length];
        foreach (var e in Events)
            spelling.AddRange(
                (long)e.Kind,
                e.Id,
                e.HasMessage ? 0 : e.Value,
                e.Written,
                e.HasEffect ? 1 : 0,
                e.OnRegister ? view.PlaceAmongWatched(e) : 0
            );
        foreach (var (register, value) in Sets.Length > 1 ? [.. Sets.Order()] : Sets)
            spelling.AddRange(register, value ?? -1);
        return [.. spelling];
    }
}
