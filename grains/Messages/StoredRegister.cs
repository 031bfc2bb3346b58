using System.Text.Json;
using System.Text.Json.Serialization;

namespace Doorway.Grains;

/// <summary>What a durable register keeps in Redis, or in its run's vault.</summary>
[GenerateSerializer, Immutable]
internal sealed class StoredRegister
{
    public const int CurrentFormat = 1;

    [Id(0)]
    public int Format { get; init; } = CurrentFormat;

    /// <summary>As <see cref="RegisterState.Save"/> writes it: the open writers, the stored value, and the values being written.
    /// The name is part of the stored format.</summary>
    [Id(1)]
    public long[] Cell { get; init; } = [];

    [Id(2)]
    public long Version { get; init; }

    [Id(3)]
    public long Clock { get; init; }

    [Id(4)]
    public long Birth { get; init; }

    /// <summary>The processes whose first life is banned. The name is part of the stored format.</summary>
    [Id(5)]
    public ulong Fenced { get; init; }

    /// <summary>By process, its last request and the answer.</summary>
    [Id(6)]
    public StoredReply[] Served { get; init; } = [];

    [Id(7), JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public Holder? Holder { get; init; }
}

/// <summary>The process whose atomic block holds a register, and the stamp at which it took it.</summary>
[GenerateSerializer, Immutable]
internal sealed record Holder(int Process, long Since);

[GenerateSerializer, Immutable]
internal sealed record StoredReply(long Sequence, bool Done, long Value, long Stamp);

/// <summary>Plain JSON without type names, so that what is stored outlasts the code's layout.</summary>
internal sealed class PlainJson : Orleans.Storage.IGrainStorageSerializer
{
    public BinaryData Serialize<T>(T? input) => BinaryData.FromObjectAsJson(input, JsonSerializerOptions.Web);

    public T? Deserialize<T>(BinaryData input) => input.ToObjectFromJson<T>(JsonSerializerOptions.Web);
}
