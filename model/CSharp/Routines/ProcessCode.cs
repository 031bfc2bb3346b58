namespace Doorway.Model;

/// <summary>One process's own protocol object, so that its fields are private variables, and what is known of its class.</summary>
/// <param name="Fields">The object.</param>
/// <param name="Live">All that the process does, from its start or from the beginning of a fault.</param>
/// <param name="Functions">The object's own copies of the invariants and the specification.</param>
/// <param name="Captures">What those can see, if there are any.</param>
/// <param name="Summary">What the class's compiled code shows.</param>
/// <param name="Distinctions">What that code can tell apart.</param>
/// <param name="DomainObjects">The objects that its reads give it, which it must leave as they are.</param>
/// <param name="Handlers">What messages and alarms call.</param>
/// <param name="Renew">Makes the same for the process's next life.</param>
internal sealed record ProcessCode(
    object Fields,
    Func<RoutineProcess, Fault, Routine> Live,
    List<Delegate> Functions,
    CapturedVariables? Captures,
    CodeSummary Summary,
    Distinctions Distinctions,
    DomainObjects DomainObjects,
    Handlers Handlers,
    Func<ProcessCode> Renew
);
