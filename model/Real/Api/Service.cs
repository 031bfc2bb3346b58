namespace Doorway.Model;

/// <summary>
/// A server that real code talks to, as one process reaches it: through a relay on loopback, where that link can be cut, slowed or reset.
/// In a fault's own code it is the server itself. It is known from <see cref="RealProtocol.Connect"/> on.
/// </summary>
public sealed class Service
{
    private readonly RealSetup setup;

    internal Service(RealSetup setup, string name, ServiceAddress byDefault) => (this.setup, Name, Default) = (setup, name, byDefault);

    /// <summary>Its name in <c>--service NAME=ADDRESS</c>, and in faults.</summary>
    public string Name { get; }

    /// <summary>The host to connect to.</summary>
    public string Host => Reached.Host;

    /// <summary>The port to connect to.</summary>
    public int Port => Reached.Port;

    /// <summary>Both, as <c>HOST:PORT</c>.</summary>
    public string Address => Reached.Endpoint;

    /// <summary>All that was given for the service, such as a URL with a password, with this host and port in it.</summary>
    public string ConnectionString => Reached.Text;

    internal ServiceAddress Default { get; }

    private ServiceAddress Reached => setup.Run.AddressOf(Name);

    /// <summary>The <see cref="Address"/>.</summary>
    public override string ToString() => Address;
}
