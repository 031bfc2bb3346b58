namespace Doorway.Checker.Tests;

/// <summary>Some variables of a process, which two functions have captured.</summary>
/// <param name="Change">
/// Changes them in a way from 0 to <see cref="Ways"/> - 1. It is also given an object that a register held. Many sequences of changes
/// end in values that look alike.
/// </param>
/// <param name="Show">All that code can find out about them, given the first object of that register's domain. It may use them up.</param>
internal sealed record Local(Action<int, object> Change, Func<object, string> Show)
{
    public const int Ways = 6;

    public static string Text<T>(IEnumerable<T> items) => $"[{string.Join(' ', items)}]";
}
