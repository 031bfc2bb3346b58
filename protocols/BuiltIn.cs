namespace Doorway.Protocols;

/// <summary>The protocols that come with Doorway. Only the locks are public classes, as other protocols can build on them.</summary>
public static class BuiltIn
{
    /// <summary>All of them, by name.</summary>
    public static IReadOnlyList<ProtocolClass> All { get; } = ProtocolClass.In(typeof(BuiltIn).Assembly);

    /// <summary>The one that <c>doorway list</c> calls <paramref name="name"/>.</summary>
    /// <exception cref="BadInputException">There is none; the message gives the nearest name.</exception>
    public static ProtocolClass Named(string name) => ProtocolClass.Named(name, All);
}
