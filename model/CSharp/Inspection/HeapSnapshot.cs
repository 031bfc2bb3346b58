using System.Collections.Concurrent;
using System.Reflection;
using System.Reflection.Emit;
using System.Runtime.CompilerServices;

namespace Doorway.Model;

/// <summary>
/// What some objects, and all that they reach, hold at one moment. To restore it writes that back into the very same objects, so code that
/// compares references cannot tell, as it could from a deep copy.
/// </summary>
internal sealed class HeapSnapshot
{
    private const BindingFlags Own = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DeclaredOnly;

    private static readonly ConcurrentDictionary<Type, Layout> Layouts = [];

    private readonly (object Target, object Copy, Action<object, object> CopyBack)[] saved;

    private HeapSnapshot((object, object, Action<object, object>)[] saved) => this.saved = saved;

    /// <summary>How a snapshot treats the objects of a type.</summary>
    public enum Treatment
    {
        /// <summary>They may have a state that their fields do not show, so there is no snapshot.</summary>
        Refuse,

        /// <summary>They never change, and neither does what they reach.</summary>
        Skip,

        Save,
    }

    /// <summary>Null if something is reached that is refused. <paramref name="treat"/> is asked of the types that are not plain data.</summary>
    public static HeapSnapshot? Of(IEnumerable<object?> roots, Func<Type, Treatment> treat)
    {
        List<(object, object, Action<object, object>)> saved = [];
        var seen = new HashSet<object>(ReferenceEqualityComparer.Instance);
        var left = new Stack<(object? Value, bool IsInline)>(roots.Select(root => (root, false)));
        while (left.TryPop(out var next))
        {
            if (next.Value is not { } value)
                continue;
            var layout = Layouts.GetOrAdd(value.GetType(), LayoutOf, treat);
            if (layout.Treatment == Treatment.Refuse)
                return null;
            if (layout.Treatment == Treatment.Skip || !next.IsInline && !seen.Add(value))
                continue;
            if (!next.IsInline && layout.CopyBack is { } copyBack)
                saved.Add((value, ShallowCopy(value), copyBack));
            foreach (var field in layout.Onward)
                left.Push((field.GetValue(value), field.FieldType.IsValueType));
            if (layout.OnwardItems is { } item)
                foreach (var each in (Array)value)
                    left.Push((each, item.IsValueType));
            if (value is Delegate function)
                foreach (var each in Delegate.EnumerateInvocationList(function))
                    left.Push((each.Target, false));
        }

        return new([.. saved]);
    }

    public void Restore()
    {
        foreach (var (target, copy, copyBack) in saved)
            copyBack(copy, target);
    }

    [UnsafeAccessor(UnsafeAccessorKind.Method, Name = nameof(MemberwiseClone))]
    private static extern object ShallowCopy(object value);

    private static Layout LayoutOf(Type type, Func<Type, Treatment> treat)
    {
        if (type == typeof(string) || typeof(Type).IsAssignableFrom(type))
            return new(Treatment.Skip);
        if (typeof(Delegate).IsAssignableFrom(type))
            return new(Treatment.Save);
        if (type.GetElementType() is { } item)
            return new(Treatment.Save) { CopyBack = CopyItems, OnwardItems = HasReferences(item) ? item : null };
        if (!IsPlain(type) && treat(type) is not Treatment.Save and var treatment)
            return new(treatment);

        // An inline array has one field for all its items, and the enumerator of an immutable tree borrows its stack from a pool.
        if (type.IsDefined(typeof(InlineArrayAttribute)) || type.PlainName() == "SecurePooledObject")
            return new(Treatment.Refuse);
        var fields = FieldsOf(type);
        return new(Treatment.Save)
        {
            Onward = Array.FindAll(fields, field => HasReferences(field.FieldType)),
            CopyBack =
                fields is [] ? null
                : type.IsValueType ? BoxCopier(type)
                : Copier(type, fields),
        };
    }

    /// <summary>Whether its fields are all of its state. Those of a class in protocol code may not be, if it derives from one of the platform's.</summary>
    private static bool IsPlain(Type type) =>
        type.IsPrimitive
        || type.IsEnum
        || type == typeof(object)
        || type == typeof(decimal)
        || type.Namespace is "System.Collections.Generic" or "System.Collections.Immutable"
        || type.Namespace == nameof(System) && typeof(ITuple).IsAssignableFrom(type)
        || CompiledCode.IsProtocolCode(type) && (type.IsValueType || IsPlain(type.BaseType!));

    private static FieldInfo[] FieldsOf(Type? type) => type is null ? [] : [.. type.GetFields(Own), .. FieldsOf(type.BaseType)];

    private static bool HasReferences(Type type) =>
        !type.IsValueType || !type.IsPrimitive && Array.Exists(type.GetFields(Own), field => HasReferences(field.FieldType));

    private static void CopyItems(object from, object to) => Array.Copy((Array)from, (Array)to, ((Array)from).Length);

    // Fields that are read-only are copied too. An initializer may await before it sets one, and a struct may assign to itself.
    private static Action<object, object> Copier(Type type, FieldInfo[] fields) =>
        Compile(code =>
        {
            foreach (var field in fields)
            {
                LoadBoth(code, OpCodes.Castclass, type);
                code.Emit(OpCodes.Ldfld, field);
                code.Emit(OpCodes.Stfld, field);
            }
        });

    // Most structs are never boxed, and need no code of their own.
    private static Action<object, object> BoxCopier(Type type)
    {
        var compiled = new Lazy<Action<object, object>>(() =>
            Compile(code =>
            {
                LoadBoth(code, OpCodes.Unbox, type);
                code.Emit(OpCodes.Cpobj, type);
            })
        );
        return (from, to) => compiled.Value(from, to);
    }

    private static void LoadBoth(ILGenerator code, OpCode conversion, Type type)
    {
        code.Emit(OpCodes.Ldarg_1);
        code.Emit(conversion, type);
        code.Emit(OpCodes.Ldarg_0);
        code.Emit(conversion, type);
    }

    private static Action<object, object> Compile(Action<ILGenerator> body)
    {
        var method = new DynamicMethod(
            "CopyBack",
            null,
            [typeof(object), typeof(object)],
            typeof(HeapSnapshot).Module,
            skipVisibility: true
        );
        body(method.GetILGenerator());
        method.GetILGenerator().Emit(OpCodes.Ret);
        return method.CreateDelegate<Action<object, object>>();
    }

    private sealed record Layout(Treatment Treatment)
    {
        /// <summary>Null if the object itself holds nothing that can change.</summary>
        public Action<object, object>? CopyBack { get; init; }

        /// <summary>The fields that can lead to other objects.</summary>
        public FieldInfo[] Onward { get; init; } = [];

        /// <summary>Of an array whose items can lead to other objects, their type.</summary>
        public Type? OnwardItems { get; init; }
    }
}
