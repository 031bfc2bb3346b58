namespace Doorway.Languages.Tla;

/// <summary>The values of a variable's cells: any value or, for one that flickers, those of a finite set.</summary>
internal sealed class ValueDomain(ValueCodes codes, Set? among = null) : Domain(among?.Count ?? long.MaxValue, among?.Quoted ?? "any value")
{
    private const int LongestText = 1000;

    /// <summary>Negative for a value outside it.</summary>
    public long Encode(Value value) => among?.IndexOf(value) ?? codes.Encode(value);

    public Value Decode(long code) =>
        Find(code)
        ?? throw new ProtocolException(
            "a shared variable holds a large value, which only the OS process that made it can read; run on silos in one process, without --isolate"
        );

    internal override string Format(long code) => Find(code)?.Format(LongestText) ?? $"#{code}";

    internal override long Translate(Domain other, long code) =>
        other is ValueDomain alike && alike.Find(code) is { } value ? Encode(value) : -1;

    /// <summary>Null for a large value that only another OS process has met.</summary>
    public Value? Find(long code) => among is null ? codes.Decode(code) : among.Elements[code];
}
