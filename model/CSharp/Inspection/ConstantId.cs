namespace Doorway.Model;

/// <summary>Where code can get a constant object from.</summary>
internal enum ConstantPool
{
    /// <summary>The object is no constant.</summary>
    None,

    /// <summary>A domain lists it, or a specification has captured it.</summary>
    Declared,
    StaticFields,
    InternedTexts,
    TextsOfNumbers,

    /// <summary>.NET hands it out, as it does an empty collection.</summary>
    Platform,
}

/// <summary>Tells apart constant objects that have the same type and contents. The default is that of every other object.</summary>
internal readonly record struct ConstantId(ConstantPool Pool, int Place = 0)
{
    public long Number => new IntPair((int)Pool, Place).Packed;
}
