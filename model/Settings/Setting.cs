namespace Doorway.Model;

/// <summary>The protocols that a setting can be given to.</summary>
internal enum ProtocolKinds
{
    All,
    Locks,
    Modules,
    WithNetwork,
    WithTimers,
}

/// <summary>The values with which some front ends begin, in place of a setting's default.</summary>
/// <param name="Form">What the dashboard's form is filled with.</param>
/// <param name="Experiment">What a cell has unless its file says otherwise.</param>
/// <param name="Fences">What <c>doorway fences</c> takes unless it is told otherwise.</param>
internal sealed record Presets(string? Form = null, string? Experiment = null, string? Fences = null);

/// <summary>One row of the table of settings: all that the front ends know of a setting. None of them has a list of its own.</summary>
/// <param name="Name">Its key in experiments, requests, traces and the library.</param>
/// <param name="Help">A sentence, for <c>--help</c> and the form.</param>
/// <param name="Notation">How its value is parsed and written back.</param>
internal abstract record Setting(string Name, string Help, Notation Notation)
{
    /// <summary>By default, the name after two dashes.</summary>
    public string Flag
    {
        get => field ?? $"--{Name}";
        init;
    }

    /// <summary>Other and older spellings. Those with a dash in front are flags, and the others are keys.</summary>
    public string[] Aliases { get; init; } = [];

    /// <summary>What stands for the value in help, such as <c>N</c>.</summary>
    public string Placeholder
    {
        get => field ?? Notation.Placeholder ?? string.Join('|', Notation.Choices());
        init;
    }

    /// <summary>
    /// The text that stands for leaving the setting out. By default it is the value that a new owner has, unless there is a
    /// <see cref="DefaultInWords"/>. An empty list needs a word here, such as <c>none</c>.
    /// </summary>
    public string? Default
    {
        get => field ?? (DefaultInWords is null && Initial is [_, ..] items ? Notation.Join(items) : null);
        init;
    }

    /// <summary>For a default that is no one value, such as "one for each core".</summary>
    public string? DefaultInWords { get; init; }

    public Presets Presets { get; init; } = new();

    /// <summary>The engines that take it.</summary>
    public Engine[] Engines { get; init; } = [Engine.Check, Engine.Simulate, Engine.Run];

    /// <summary>The engines whose results it can change, if those are fewer. An experiment varies it only for them.</summary>
    public Engine[] MattersTo
    {
        get => field ?? Engines;
        init;
    }

    public ProtocolKinds Protocols { get; init; }

    /// <summary>Whether it is drawn anew each time unless it is given, as a seed is. The form then does not copy it from a run.</summary>
    public bool IsDrawn { get; init; }

    /// <summary>Whether the form shows it at once. All others are folded away.</summary>
    public bool IsProminent { get; init; }

    /// <summary>The name of a setting that must be given for this one to mean anything. The form shows it only then.</summary>
    public string? GoesWith { get; init; }

    /// <summary>What a shell completes it with, beside its notation's choices.</summary>
    public Func<IEnumerable<string>>? UsualValues { get; init; }

    /// <summary>The values that the form suggests for a protocol.</summary>
    public Func<Declaration, IEnumerable<string>>? Suggestions { get; init; }

    /// <summary>Why the dashboard refuses it, if it does.</summary>
    public string? WhyNotOnPage { get; init; }

    /// <summary>Every key that means it. The flag without its dashes is one.</summary>
    public IEnumerable<string> Keys => Aliases.Where(alias => alias[0] != '-').Prepend(Flag.TrimStart('-')).Prepend(Name).Distinct();

    /// <summary>The value that a new owner has.</summary>
    protected abstract string[] Initial { get; }

    /// <summary>The items for what a user gave on their own machine. A file is read, by a path that starts from <paramref name="folder"/>.</summary>
    public string[] Load(string[] given, string what, string folder = "") =>
        Notation.Form != ValueForm.File ? given
        : given is [var path] ? NamedText.Load(Path.Combine(folder, path), what).Items
        : throw new BadInputException($"{what} takes one file");
}

/// <summary>A row with the place where its value goes: a property of a <typeparamref name="TOwner"/>, such as <see cref="Scenario"/>.</summary>
internal sealed record Setting<TOwner> : Setting
    where TOwner : class, new()
{
    private readonly Func<TOwner, string[]> get;
    private readonly Func<TOwner, string[], string, TOwner> set;

    private Setting(string name, string help, Notation notation, Func<TOwner, string[]> get, Func<TOwner, string[], string, TOwner> set)
        : base(name, help, notation) => (this.get, this.set) = (get, set);

    private Setting(Setting about, Func<TOwner, string[]> get, Func<TOwner, string[], string, TOwner> set)
        : base(about) => (this.get, this.set) = (get, set);

    protected override string[] Initial => get(new());

    public static Setting<TOwner> Of<T>(string name, string help, Notation<T> notation, Func<TOwner, T> get, Func<TOwner, T, TOwner> set) =>
        new(name, help, notation, owner => notation.Write(get(owner)), (owner, items, what) => set(owner, notation.Parse(items, what)));

    /// <summary>The row of a part, as a row of the owner that has this part.</summary>
    public static Setting<TOwner> OfPart<TPart>(Setting<TPart> row, Func<TOwner, TPart> get, Func<TOwner, TPart, TOwner> set)
        where TPart : class, new() =>
        new(row, owner => row.Get(get(owner)), (owner, items, what) => set(owner, row.Set(get(owner), items, what)));

    public string[] Get(TOwner owner) => get(owner);

    /// <exception cref="BadInputException">It is no such value. The message calls the setting <paramref name="what"/>, or else by its name.</exception>
    public TOwner Set(TOwner owner, string[] items, string? what = null) => set(owner, items, what ?? Name);

    public bool Differs(TOwner owner, TOwner other) => !Get(owner).SequenceEqual(Get(other));
}
