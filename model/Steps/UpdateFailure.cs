namespace Doorway.Model;

/// <summary>Why the update of a step wrote nothing. It is the Id of the step's <see cref="EventKind.Error"/> note.</summary>
internal enum UpdateFailure
{
    /// <summary>The step has no update, or the code went wrong after it.</summary>
    None,

    /// <summary>Its function or its condition threw, or broke a rule.</summary>
    InFunction,

    /// <summary>Its function gave a value outside the register's domain.</summary>
    ValueOutsideDomain,

    /// <summary>Its function gave an integer outside the register's domain, which the note has as Written.</summary>
    NumberOutsideDomain,
}
