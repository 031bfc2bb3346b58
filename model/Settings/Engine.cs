namespace Doorway.Model;

/// <summary>The three ways to judge a protocol. The numbers are part of the key of a stored experiment result.</summary>
internal enum Engine
{
    Check = 0,
    Simulate = 1,
    Run = 2,
}
