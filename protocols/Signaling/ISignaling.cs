namespace Doorway.Protocols;

/// <summary>Each of two sides writes a value of its own, and either can read a function F of the two.</summary>
internal interface ISignaling<in T, TResult>
{
    Routine<TResult> Read(int self);

    /// <summary>Returns how many rounds of sussus it took.</summary>
    Routine<int> Write(int self, T newVal);
}
