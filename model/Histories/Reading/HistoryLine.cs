using System.Runtime.CompilerServices;
using System.Text;
using System.Text.Json;

namespace Doorway.Model;

/// <summary>The fields of one record of a history, in whatever format, as codes of its <see cref="ValueTable"/>.</summary>
internal sealed class HistoryLine(ValueTable values)
{
    public const int Absent = -1;

    private static readonly string[] Names = ["process", "type", "f", "key", "value", "mode", "time"];

    private readonly int[] codes = new int[Names.Length];
    private readonly (ulong Bytes, int Code)[] recent = new (ulong, int)[4093];

    public enum Field
    {
        None = -1,
        Process,
        Type,
        Operation,
        Key,
        Value,
        Mode,
        Time,
    }

    public long Time { get; private set; }

    /// <summary>What is wrong with a field, if anything is.</summary>
    public string? Flaw { get; private set; }

    public int this[Field field] => codes[(int)field];

    /// <summary>Any field but these is an extra, and is passed over.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Field FieldOf(ReadOnlySpan<byte> name) =>
        name.Length switch
        {
            1 when name[0] == 'f' => Field.Operation,
            3 when name.SequenceEqual("key"u8) => Field.Key,
            4 when name.SequenceEqual("type"u8) => Field.Type,
            4 when name.SequenceEqual("time"u8) => Field.Time,
            4 when name.SequenceEqual("mode"u8) => Field.Mode,
            5 when name.SequenceEqual("value"u8) => Field.Value,
            7 when name.SequenceEqual("process"u8) => Field.Process,
            _ => FieldInAnyCase(name),
        };

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Clear()
    {
        Array.Fill(codes, Absent);
        (Time, Flaw) = (HistoryCall.NoTime, null);
    }

    /// <summary>Sets a field to a valid JSON value.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Set(Field field, ReadOnlySpan<byte> json)
    {
        if (codes[(int)field] != Absent)
            Flaw ??= $"this has the field '{Names[(int)field]}' twice";
        try
        {
            // Times are all different, and would only fill the table.
            codes[(int)field] = field == Field.Time ? ValueTable.Null : CodeOf(json);
        }
        catch (Exception thrown) when (thrown is InvalidOperationException or ArgumentException or JsonException)
        {
            Flaw ??= $"the field '{Names[(int)field]}' has a string that is not valid Unicode, or is nested too deeply";
        }

        if (field != Field.Time || json.SequenceEqual("null"u8))
            return;
        if (TimeText.Parse(json) is { } time)
            Time = time;
        else
            Flaw ??= $"{ValueTable.Shorten(Encoding.UTF8.GetString(json))} is not a time; {TimeText.Advice}";
    }

    // Most values are a few short ones that come again and again, so those are remembered by their bytes, none of which is 0.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int CodeOf(ReadOnlySpan<byte> json)
    {
        if (json.Length > sizeof(ulong))
            return values.CodeOf(json);
        var bytes = 0UL;
        foreach (var each in json)
            bytes = bytes << 8 | each;
        ref var slot = ref recent[bytes % (uint)recent.Length];
        if (slot.Bytes != bytes)
            slot = (bytes, values.CodeOf(json));
        return slot.Code;
    }

    private static Field FieldInAnyCase(ReadOnlySpan<byte> name)
    {
        for (var field = 0; field < Names.Length; field++)
            if (Ascii.EqualsIgnoreCase(name, Names[field]))
                return (Field)field;
        return Field.None;
    }
}
