using System.Collections;
using System.Collections.Concurrent;
using System.Collections.Immutable;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Runtime.ExceptionServices;
using System.Runtime.InteropServices;

namespace Doorway.Model;

/// <summary>
/// What makes up the value of a type: some of its fields, and some items. The platform's types also keep counts of changes, hash
/// codes, caches and spare room, which differ between equal values.
/// </summary>
internal sealed record ValueShape((FieldInfo Field, bool IsUsers)[] Fields, Func<object, IEnumerable?>? Items)
{
    private const BindingFlags Own = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DeclaredOnly;

    private static readonly ConcurrentDictionary<Type, ValueShape?> ByType = [];
    private static readonly ConcurrentDictionary<Type, ValueShape?> WithLayout = [];

    private static readonly Type[] Opaque =
    [
        typeof(nint),
        typeof(nuint),
        typeof(Pointer),
        typeof(Task),
        typeof(Thread),
        typeof(SafeHandle),
        typeof(Stream),
        typeof(TextWriter),
        typeof(WaitHandle),
    ];

    /// <summary>False where an item that is a struct is a box, which other variables may share.</summary>
    public bool ItemsAreInline { get; init; } = true;

    /// <summary>The comparers of a collection that is known by its items.</summary>
    public PropertyInfo[] Comparers { get; init; } = [];

    /// <summary>For a hash table whose keys might change, the test that none has.</summary>
    public Func<object, bool>? HasSoundKeys { get; init; }

    /// <summary>The shape of a type, or null if its values cannot be told from what they hold.</summary>
    public static ValueShape? Of(Type type, bool withLayout = false) =>
        withLayout
            ? WithLayout.GetOrAdd(type, static each => Find(each, withLayout: true))
            : ByType.GetOrAdd(type, static each => Find(each, withLayout: false));

    private static ValueShape? Find(Type type, bool withLayout)
    {
        if (
            Array.Exists(Opaque, each => each.IsAssignableFrom(type))
            || type.IsValueType && type.IsDefined(typeof(UnsafeValueTypeAttribute))
        )
            return null;
        if (IsKnownByItems(type, withLayout))
            return OfCollection(type);
        if (type.IsValueType && type.GetCustomAttribute<InlineArrayAttribute>() is { Length: var length })
            return OfInlineArray(type, length);
        List<(FieldInfo, bool)> fields = [];
        Func<object, bool>? hasSoundKeys = null;
        for (var level = type; level is not null; level = level.BaseType)
        {
            if (EssenceOf(level, withLayout) is { } essence)
                return new([.. fields], essence);
            hasSoundKeys ??= HashedKeys.TestFor(level);
            foreach (var field in level.GetFields(Own))
                if (!typeof(IMachinery).IsAssignableFrom(field.FieldType) && !IsNoise(field))
                    fields.Add((field, CompiledCode.IsProtocolCode(level)));
        }

        return new([.. fields], IsHashEntry(type) ? FreeLink(type) : Staleness(type)) { HasSoundKeys = hasSoundKeys };
    }

    // An ImmutableArray and an ImmutableStack are not among these, as code can compare what lies under them by reference.
    private static bool IsKnownByItems(Type type, bool withLayout) =>
        (type.Namespace, type.PlainName()) switch
        {
            _ when CompiledCode.IsProtocolCode(type) || !type.IsConstructedGenericType => false,
            ("System.Collections.Generic", nameof(List<>) or nameof(Stack<>) or nameof(Queue<>)) => !withLayout,
            ("System.Collections.Immutable", nameof(ImmutableList)) => !withLayout,
            ("System.Collections.Immutable", nameof(ImmutableQueue) or nameof(ImmutableHashSet) or nameof(ImmutableDictionary)) => true,

            // Once a key has changed in place, what a search finds depends on the shape of the tree.
            ("System.Collections.Immutable", nameof(ImmutableSortedSet) or nameof(ImmutableSortedDictionary)) => ValueEquality.IsExact(
                type.GenericTypeArguments[0],
                textsByValue: true
            ),
            _ => false,
        };

    private static ValueShape OfCollection(Type type) =>
        new([], value => (IEnumerable)value)
        {
            // The items of a dictionary are pairs.
            ItemsAreInline = type.GenericTypeArguments is not [{ IsValueType: false }],
            Comparers = Array.FindAll(type.GetProperties(), property => property.Name is "KeyComparer" or "ValueComparer"),
            HasSoundKeys = HashedKeys.TestFor(type),
        };

    private static ValueShape OfInlineArray(Type type, int length)
    {
        var item = type.GetFields(Own)[0].FieldType;
        var read = typeof(ValueShape)
            .GetMethod(nameof(Inline), BindingFlags.Static | BindingFlags.NonPublic)!
            .MakeGenericMethod(type, item)
            .CreateDelegate<Func<object, int, IEnumerable>>();
        return new([], value => read(value, length)) { ItemsAreInline = item.IsValueType };
    }

    // These types have large caches, or hold the stack, in fields of their own.
    private static Func<object, IEnumerable?>? EssenceOf(Type type, bool withLayout) =>
        type == typeof(Exception) ? value => EssenceOf((Exception)value, withLayout)
        : type == typeof(ExceptionDispatchInfo) ? value => new[] { ((ExceptionDispatchInfo)value).SourceException }
        : CompiledCode.IsProtocolCode(type) ? null
        : type.Name switch
        {
            "Regex" => value => new[] { value.ToString(), type.GetProperty("Options")!.GetValue(value) },
            "CultureInfo" or "CompareInfo" => value => new[] { value.ToString() },
            _ => null,
        };

    private static object?[] EssenceOf(Exception thrown, bool withOrigin) =>
        [
            thrown.Message,
            thrown.InnerException,
            thrown.HResult,
            thrown.HelpLink,
            withOrigin ? $"{thrown.Source} {thrown.StackTrace}" : null,
            .. thrown.Data,
        ];

    private static TItem[] Inline<TArray, TItem>(object array, int length)
        where TArray : struct => MemoryMarshal.CreateSpan(ref Unsafe.As<TArray, TItem>(ref Unsafe.Unbox<TArray>(array)), length).ToArray();

    private static bool IsHashTable(Type? type) =>
        type?.Namespace == "System.Collections.Generic" && type.PlainName() is nameof(Dictionary<,>) or nameof(HashSet<>);

    private static bool IsHashEntry(Type type) => type.Name == "Entry" && IsHashTable(type.DeclaringType);

    // A used entry's link follows hash codes. A free one's, which is below -1, decides where the next key goes, and so its order.
    private static Func<object, IEnumerable?> FreeLink(Type entry)
    {
        var link = entry.GetField("next", Own | BindingFlags.IgnoreCase)!;
        return value => new[] { Math.Min((int)link.GetValue(value)!, -1) };
    }

    // Counts of changes are left out, but an enumerator throws if its own is no longer its collection's.
    private static Func<object, IEnumerable?>? Staleness(Type type)
    {
        if (!type.IsNested || CompiledCode.IsProtocolCode(type) || CountOfChanges(type) is not { } own)
            return null;
        foreach (var owner in type.GetFields(Own))
            if (
                CountOfChanges(owner.FieldType) is { } theirs
                && !owner.FieldType.IsValueType
                && !CompiledCode.IsProtocolCode(owner.FieldType)
            )
                return value =>
                    new[] { owner.GetValue(value) is { } collection && Equals(theirs.GetValue(collection), own.GetValue(value)) };
        return null;
    }

    private static FieldInfo? CountOfChanges(Type type) => Array.Find(type.GetFields(Own), IsCountOfChanges);

    private static bool IsCountOfChanges(FieldInfo field) =>
        field.FieldType == typeof(int) && field.Name is "_version" or "version" or "_enumeratingBuilderVersion";

    private static bool IsNoise(FieldInfo field)
    {
        var owner = field.DeclaringType!;
        return field.Name switch
        {
            "<>l__initialThreadId" => true,

            // The compiler's cache of a lambda.
            ['<', '>', '9', ..] => true,
            _ when CompiledCode.IsProtocolCode(owner) => false,
            _ when IsCountOfChanges(field) => true,
            "_threadId" or "_poolUserId" => true,
            "_owner" => owner.PlainName() == "SecurePooledObject",
            "_buckets" or "_fastModMultiplier" => IsHashTable(owner),
            "_keys" or "_values" or "keyList" or "valueList" => field.FieldType.IsNested && !CompiledCode.IsProtocolCode(field.FieldType),
            "hashCode" or "HashCode" or "next" or "Next" => IsHashEntry(owner),
            _ => false,
        };
    }
}
