namespace Doorway.Model;

/// <summary>
/// What an object's operations mean, with no algorithm behind them, for judging the histories of a real one. Its constructor calls
/// <see cref="Setup.Specify"/>, as that of a protocol does.
/// </summary>
/// <param name="setup">Where it declares its operations.</param>
public abstract class ObjectSpecification(Setup setup) : ObjectProtocol(setup)
{
    /// <summary>
    /// Every value of a type, as an argument or a result. A history has it as JSON, with a list for a tuple and an object for a record.
    /// </summary>
    protected static Domain<T> Any<T>() => new OpenDomain<T>();

    /// <summary>It has no processes of its own, so no engine can run it.</summary>
    protected sealed override Routine Run(int i) =>
        throw new ProtocolException(
            $"{GetType().Name} is only a specification; judge a history against it, with doorway judge FILE --spec"
        );
}
