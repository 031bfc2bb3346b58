namespace Doorway.Languages.Tla;

/// <summary>Gives constants their values, from the configuration and from parameters, and holds them to the assumptions.</summary>
internal sealed class Constants(Linker linker, Compiler compiler, Numbering numbering)
{
    /// <summary>The translator declares this for variables that the algorithm gives no initial value.</summary>
    private const string Undefined = "defaultInitValue";

    /// <summary>Those that a parameter can set, with their values.</summary>
    public OrderedDictionary<string, int> Integers { get; } = [];

    public void Set(Configuration configuration, IReadOnlyDictionary<string, int> parameters)
    {
        void Give(Setting setting, Value value) => linker.Replace(setting, new Known(new Literal(setting.Name.Place, value)));
        Setting Of(Declared constant) => new(new(TokenKind.Name, constant.Name, constant.Place), null, null, null);
        if (linker.Constants.Find(constant => constant.Declared.Name == Undefined) is { } undefined)
            Give(Of(undefined.Declared), numbering.Words.ModelValue(Undefined));

        foreach (var setting in configuration.Settings)
        {
            var value = setting.Value is null ? null : ValueOf(setting.Value);
            if (value is not null && setting.Module is null && !linker.Root.Names.ContainsKey(setting.Name.Text))
            {
                // A line such as ann = ann only declares a model value, which needs no name in the module.
                if (value is not Word { IsModelValue: true } word || word.Text != setting.Name.Text)
                    numbering.Warnings.Add(setting.Name.Place, $"the module has no {setting.Name.Text}, so this value is not used");
                continue;
            }

            if (value is null)
                linker.Replace(setting, linker.Find(setting.Replacement!));
            else
                Give(setting, value);
            if (value is Integer { Number: var number } && setting.Module is null)
                Integers[setting.Name.Text] = number;
        }

        var settable = linker.Constants.Where(constant => constant.Declared.Arity == 0).Select(constant => Of(constant.Declared));
        foreach (
            var setting in settable
                .Concat(configuration.Settings.Where(each => each.Module is null && Integers.ContainsKey(each.Name.Text)))
                .ToList()
        )
            if (parameters.TryGetValue(setting.Name.Text, out var given))
                Give(setting, Integer.Of(Integers[setting.Name.Text] = given));
    }

    public void RequireValues(Formulas formulas)
    {
        if (linker.Constants.Find(constant => !linker.IsReplaced(constant)) is { } unset)
            throw unset.Unset();
        foreach (var constant in linker.Constants.Select(each => each.Declared).Where(each => each.Arity == 0))
            if (formulas.Compile(new(new Application(constant.Place, constant.Name, []), linker.Root)).Walk().OfType<Variable>().Any())
                throw constant.Place.Error(
                    $"the configuration replaces the constant {constant.Name} by something that depends on a variable"
                );
    }

    public void RequireAssumptions(Formulas formulas)
    {
        foreach (var (assumption, scope) in linker.Assumptions)
            if (formulas.ValueOf(formulas.Compile(new(assumption.Body, scope))) != Truth.True)
                throw assumption.Place.Error("this assumption is false with these constants");
    }

    private Value ValueOf(Expression given) =>
        given switch
        {
            Application { Name: Forms.Set } set => Tla.Set.Of(Array.ConvertAll(set.Arguments, ValueOf)),
            Application { Name: "TRUE" or "FALSE" } truth => Truth.Of(truth.Name == "TRUE"),
            Application name => numbering.Words.ModelValue(name.Name),
            _ => compiler.Literal(given).Value,
        };
}
