using System.Collections;
using System.Collections.Concurrent;
using System.Reflection;
using System.Runtime.CompilerServices;

namespace Doorway.Model;

/// <summary>
/// Turns plain values into <see cref="Message"/>s and back. Every engine hands a receiver what has been through here, so no two processes share an
/// object, and a search, a simulation and a cluster cannot see different things. It is no serializer of a library, as those leave out private
/// fields and the fields of derived types without a word.
/// </summary>
/// <param name="assemblies">Where the classes are looked for that derive from a declared type.</param>
internal sealed class PlainCodec(Assembly[] assemblies)
{
    private const int MostBytes = 4096;
    private const int MostDepth = 50;

    private static readonly Type[] Basics = [typeof(bool), typeof(int), typeof(long), typeof(double), typeof(char), typeof(string)];

    [ThreadStatic]
    private static BinaryWriter? scratch;

    private readonly ConcurrentDictionary<Type, Type[]> subtypes = [];

    /// <summary>A record as its constructor is called, such as <c>Request(1)</c>, and any other value as usual.</summary>
    public static string Show(object? value)
    {
        if (value is null or Enum || !CompiledCode.IsProtocolCode(value.GetType()))
            return ValueText.Of(value);
        var (name, fields) = (value.GetType().PlainName(), PlainShape.Of(value.GetType()).Fields);
        return fields is [] ? name : $"{name}({string.Join(", ", fields.Select(field => Show(field.GetValue(value))))})";
    }

    /// <summary>The first byte of the message is the <paramref name="tag"/>.</summary>
    /// <exception cref="ProtocolException">The value is not plain, or too large.</exception>
    public Message Encode<T>(byte tag, T value)
    {
        var writer = scratch ??= new(new MemoryStream());
        var stream = (MemoryStream)writer.BaseStream;
        stream.SetLength(0);
        writer.Write(tag);
        Write(writer, value, typeof(T), depth: 0);
        RequireRoom(writer);
        return new(stream.ToArray());
    }

    public T Decode<T>(Message message)
    {
        using var reader = new BinaryReader(new MemoryStream(message.Bytes, 1, message.Bytes.Length - 1));
        return (T)Read(reader, typeof(T))!;
    }

    private static void RequireRoom(BinaryWriter writer)
    {
        if (writer.BaseStream.Length > MostBytes)
            throw ProtocolException.Here($"a message or a durable value may take {MostBytes:N0} bytes, and this one takes more");
    }

    private static void WriteNumber(BinaryWriter writer, long number) => writer.Write7BitEncodedInt64(number << 1 ^ number >> 63);

    private static long ReadNumber(BinaryReader reader)
    {
        var folded = reader.Read7BitEncodedInt64();
        return folded >>> 1 ^ -(folded & 1);
    }

    private void Write(BinaryWriter writer, object? value, Type declared, int depth)
    {
        if (depth > MostDepth)
            throw ProtocolException.Here($"a message or a durable value is nested more than {MostDepth} deep; does it contain itself?");
        RequireRoom(writer);
        var shape = PlainShape.Of(declared);
        if (shape.MayBeNull)
        {
            var tag =
                value is null ? 0
                : shape.Item is not null || value.GetType() == shape.Type ? 1
                : 2 + PlaceAmongSubtypes(value.GetType(), declared);
            writer.Write7BitEncodedInt(tag);
            if (value is null)
                return;
            shape = tag == 1 ? shape : PlainShape.Of(value.GetType());
        }

        if (shape.ToNumber is { } number)
            WriteNumber(writer, number(value!));
        else if (value is string text && shape.Item is null)
            WriteItems(writer, text.Cast<object>(), typeof(char), depth);
        else if (shape.Item is { } item)
            WriteItems(writer, shape.ItemsOf((IEnumerable)value!), item, depth);
        else
            foreach (var field in shape.Fields)
                Write(writer, field.GetValue(value), field.FieldType, depth + 1);
    }

    private void WriteItems(BinaryWriter writer, IEnumerable<object?> items, Type type, int depth)
    {
        var all = items.Take(MostBytes + 1).ToList();
        if (all.Count > MostBytes)
            throw ProtocolException.Here(
                $"a message or a durable value may have {MostBytes:N0} items in a collection, and this one has more"
            );
        writer.Write7BitEncodedInt(all.Count);
        foreach (var item in all)
            Write(writer, item, type, depth + 1);
    }

    private object? Read(BinaryReader reader, Type declared)
    {
        var shape = PlainShape.Of(declared);
        var tag = shape.MayBeNull ? reader.Read7BitEncodedInt() : 1;
        if (tag == 0)
            return null;
        shape = tag == 1 ? shape : PlainShape.Of(SubtypesOf(declared)[tag - 2]);
        if (shape.OfNumber is { } number)
            return number(ReadNumber(reader));
        if (shape.Type == typeof(string))
            return new string((char[])ReadItems(reader, typeof(char)));
        if (shape.Item is { } item)
            return shape.OfItems!(ReadItems(reader, item));
        var value = RuntimeHelpers.GetUninitializedObject(shape.Type);
        foreach (var field in shape.Fields)
            field.SetValue(value, Read(reader, field.FieldType));
        return value;
    }

    private Array ReadItems(BinaryReader reader, Type type)
    {
        var items = Array.CreateInstance(type, reader.Read7BitEncodedInt());
        for (var k = 0; k < items.Length; k++)
            items.SetValue(Read(reader, type), k);
        return items;
    }

    private int PlaceAmongSubtypes(Type type, Type declared) =>
        Array.IndexOf(SubtypesOf(declared), type) is >= 0 and var place
            ? place
            : throw ProtocolException.Here(
                $"the type {type.PlainName()} cannot be sent or kept as {declared.PlainName()}; put it in a record of the protocol's own that is not generic"
            );

    // They are in the order of their names, as the compiler's own numbers differ between builds of one source.
    private Type[] SubtypesOf(Type declared) =>
        subtypes.GetOrAdd(
            declared,
            static (declared, assemblies) =>
                [
                    .. assemblies
                        .Append(declared.Assembly)
                        .Distinct()
                        .Where(CompiledCode.IsProtocolCode)
                        .SelectMany(assembly => assembly.GetTypes())
                        .Where(type => !type.IsAbstract && !type.ContainsGenericParameters && !type.FullName!.Contains('<'))
                        .OrderBy(type => type.FullName, StringComparer.Ordinal)
                        .Concat(Basics)
                        .Where(declared.IsAssignableFrom),
                ],
            assemblies
        );
}
