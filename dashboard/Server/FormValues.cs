namespace Doorway.Dashboard;

/// <summary>How the form would ask for a run that is shown: the body of a <see cref="RunRequest"/>.</summary>
internal static class FormValues
{
    public static Dictionary<string, object> Of(LedgerEntry entry)
    {
        Dictionary<string, object> values = new() { ["protocol"] = entry.Protocol, ["engine"] = entry.Engine };
        foreach (var (row, items) in SettingTable.GivenFor(entry).Where(given => PageLimits.BarTo(given.Row) is null))
            values[row.Name] = ValueOf(row.Notation, items);

        // The form has a field for each parameter and for each family.
        var scenario = entry.Scenario;
        values["parameters"] = scenario.Parameters;
        values[RunRequest.Families] = scenario.Families.ToDictionary(pair => pair.Key, pair => pair.Value.Name());
        if (scenario.Registers is { } kind)
            values["registers"] = kind.Name();
        else
            values.Remove("registers");
        if (entry.Options is { Restart: true } or { Durable: true } && scenario.Crashes is null)
            values[RunRequest.Crashes] = (entry.Options.Restart ? AfterCrash.Restart : AfterCrash.Durable).Name();
        if (entry.Options is { Restart: true, Durable: false })
            values["durable"] = false;
        return values;
    }

    // A number without an upper limit stays text, as a script would round it.
    private static object ValueOf(Notation notation, string[] items) =>
        notation switch
        {
            { Form: ValueForm.Switch } => items is ["true"],
            { Form: ValueForm.Number, Most: not null } => int.Parse(items[0]),
            { Form: ValueForm.File } => items[1],
            _ => Notation.Join(items),
        };
}
