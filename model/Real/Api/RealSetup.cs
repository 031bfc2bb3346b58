using System.Text.RegularExpressions;

namespace Doorway.Model;

/// <summary>What a <see cref="RealProtocol"/> declares in its constructor, and what it can know of its run.</summary>
public sealed partial class RealSetup
{
    private readonly Scenario scenario;

    internal RealSetup(Scenario scenario, string key, int process) => (this.scenario, Key, Process) = (scenario, key, process);

    /// <summary>A name that all processes of this run share and no other run has, for the lock or the object on its server.</summary>
    public string Key { get; }

    /// <summary>The number of this process, from 0. It is -1 in the instance that declares, whose faults are the ones that run.</summary>
    public int Process { get; }

    /// <summary>The services of the silo that this process runs on. They are known from <see cref="RealProtocol.Connect"/> on.</summary>
    public IServiceProvider Host => Run.Host;

    internal List<Service> Services { get; } = [];

    internal List<ParameterInfo> Parameters { get; } = [];

    internal List<OwnFault> Faults { get; } = [];

    /// <summary>Null while the constructor runs.</summary>
    internal IRealRun? Attached { get; set; }

    internal IRealRun Run =>
        Attached
        ?? throw new InvalidOperationException(
            "a constructor only declares, and cannot reach a service or the cluster; do that in Connect"
        );

    /// <summary>Declares a server, which <c>--service NAME=ADDRESS</c> can put elsewhere.</summary>
    /// <param name="name">Letters, digits and dashes.</param>
    /// <param name="byDefault"><c>HOST:PORT</c>, or a connection string or URL that names one host and its port.</param>
    public Service Service(string name, string byDefault)
    {
        RequireNew("service", name, Services.Select(service => service.Name));
        Services.Add(new(this, name, ServiceAddress.Parse(name, byDefault)));
        return Services[^1];
    }

    /// <summary>Declares a number that <c>--param NAME=VALUE</c> can set, and returns its value.</summary>
    public int Parameter(string name, int byDefault, int least, int most, string meaning)
    {
        RequireNew("parameter", name, Parameters.Select(parameter => parameter.Name));
        Parameters.Add(new(name, ParameterRole.Plain, byDefault, least, most, meaning));
        return Parameters[^1].ValueUnder(scenario, isExhaustive: false)!.Value;
    }

    /// <summary>Declares a fault that <c>--inject NAME@critical</c> brings about, such as a restart of the server.</summary>
    /// <param name="name">Letters, digits and dashes.</param>
    /// <param name="code">It runs where the run was started, and not in a process. It returns once the fault has happened.</param>
    /// <param name="touchesData">Whether it can change or lose what the service stores. Only if it cannot does the adversary try it unasked.</param>
    public void Fault(string name, Func<Task> code, bool touchesData = true)
    {
        RequireNew("fault", name, Faults.Select(fault => fault.Name));
        Faults.Add(new(name, code, touchesData));
    }

    internal static bool IsName(string text) => ValidName().IsMatch(text);

    [GeneratedRegex(@"^[A-Za-z][A-Za-z0-9-]*\z")]
    private static partial Regex ValidName();

    private void RequireNew(string what, string name, IEnumerable<string> known)
    {
        if (Attached is not null)
            throw new InvalidOperationException($"a {what} must be declared in the constructor, or in a field's initializer");
        if (!IsName(name))
            throw new BadInputException($"a {what} needs a name of letters, digits and dashes, which begins with a letter");
        if (known.Contains(name, StringComparer.OrdinalIgnoreCase))
            throw new BadInputException($"there is a {what} named '{name}' already");
    }
}

internal sealed record OwnFault(string Name, Func<Task> Code, bool TouchesData);

/// <summary>What real code can ask of the run that it is part of.</summary>
internal interface IRealRun
{
    IServiceProvider Host { get; }

    /// <summary>Orleans' factory of grains, whose type this assembly does not know.</summary>
    object Grains { get; }

    ServiceAddress AddressOf(string service);

    Task Mark(string label, string line);

    void Queued();

    long FreshValue();
}
