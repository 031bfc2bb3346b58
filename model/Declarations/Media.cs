namespace Doorway.Model;

/// <summary>Which medium a scenario asks for. Every engine gets its medium here.</summary>
internal static class Media
{
    /// <exception cref="BadInputException">The medium's settings are wrong, or do not go with the others.</exception>
    public static Medium Of(Scenario scenario) =>
        WeakMemory.Of(scenario.Memory, scenario.Buffer, scenario.Families.Values.Append(scenario.Registers ?? RegisterKind.Atomic))
        ?? Medium.Plain;
}
