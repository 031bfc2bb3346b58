namespace Doorway.Model;

/// <summary>A section or a label, as somewhere that a process can be. <paramref name="Number"/> counts the sections first, and then the labels.</summary>
internal readonly record struct Place(int Number)
{
    private static readonly int Sections = Enum.GetValues<Section>().Length;

    public bool IsLabel => Number >= Sections;

    /// <summary>The label's id, or the section as a number.</summary>
    public int Id => IsLabel ? Number - Sections : Number;

    public static Place Of(Section section) => new((int)section);

    public static Place OfLabel(int label) => new(Sections + label);

    public static int Count(int labels) => Sections + labels;
}

/// <summary>Which places states have shown, and which ones a property cares about though processes pass them within one step.</summary>
internal sealed class PlaceEvidence
{
    /// <summary>By place, the processes that some judged state had there.</summary>
    public ProcessSets Shown { get; } = new();

    /// <summary>By claim and label, the processes of which the claim has asked whether they are there.</summary>
    public ProcessSets Asked { get; } = new();

    /// <summary>By claim and place, the processes whose passing may have decided the claim otherwise, had a state shown it.</summary>
    public ProcessSets MayMatter { get; } = new();

    /// <summary>
    /// By claim and place, the processes whose passing would surely have done so, whether the step's access came before it or after.
    /// </summary>
    public ProcessSets Matters { get; } = new();

    public ProcessSets[] All => [Shown, Asked, MayMatter, Matters];

    public void Add(PlaceEvidence other)
    {
        foreach (var (own, others) in All.Zip(other.All))
            own.Add(others.Numbers());
    }
}
