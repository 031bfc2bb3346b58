using System.Collections.Immutable;
using static Doorway.Model.PropertyDescriptor;

namespace Doorway.Model;

/// <summary>The table of the built-in properties. A new property is a row here and, if it is one of safety, a monitor.</summary>
internal static class BuiltInProperties
{
    /// <summary>Lists and reports keep this order. Where two rows have one name, a protocol gets the first that applies to it.</summary>
    public static ImmutableArray<PropertyDescriptor> All { get; } =
    [
        Safety(Property.Exclusion, (declared, _) => new ExclusionMonitor(declared.Sharing) { NameOf = declared.NameOf }) with
        {
            WhyNot = UnlessLock,
            IsDefaultClaim = Always,
            NeedsConflict = true,
            IsOfPairs = UnlessLimited,
            SurvivesGaps = true,
        },
        Safety(Property.Fcfs, (declared, _) => Overtaking(declared, Property.Fcfs, allowed: 0)) with
        {
            WhyNot = UnlessLock,
            NeedsDoorway = true,
            NeedsConflict = true,
            IsOfPairs = UnlessLimited,
            SurvivesGaps = true,
        },
        Safety(Property.BoundedWaiting, (declared, _) => Overtaking(declared, Property.BoundedWaiting, declared.AllowedOvertakes)) with
        {
            WhyNot = UnlessLock,
            IsTabulated = false,
            NeedsDoorway = true,
            NeedsConflict = true,
            IsOfPairs = UnlessLimited,
            SurvivesGaps = true,
        },
        Progress(Property.DeadlockFreedom, OthersMay.Move) with
        {
            WhyNot = UnlessOperations,
            IsDefaultClaim = protocol => protocol.IsLock || protocol.IsChannel,
            SurvivesGaps = true,
            SpeaksOf = EveryOperation,
        },
        Progress(Property.LockoutFreedom, OthersMay.Complete) with
        {
            WhyNot = UnlessOperations,
            SurvivesGaps = true,
            SpeaksOf = EveryOperation,
        },
        Safety(Property.Linearizability, (declared, forSearch) => declared.SequentialSpecification!.NewMonitor(declared, forSearch)) with
        {
            WhyNot = protocol => protocol is { IsLock: false, HasSpecification: true } ? null : "has no sequential specification",
            IsDefaultClaim = Always,
            IsAlwaysClaimed = true,
            SpeaksOf = (declared, operation) => declared.SequentialSpecification!.Covers(operation),
        },
        Safety(Property.Fifo, (declared, _) => new FifoMonitor(declared.Channel!, declared.Definition.Name)) with
        {
            WhyNot = UnlessChannel,
            IsDefaultClaim = Always,
            IsAlwaysClaimed = true,
            Alternative = Property.SlotExclusion,
            SpeaksOf = Receiving,
        },
        Safety(Property.SlotExclusion, SlotExclusion) with
        {
            WhyNot = UnlessChannel,
            IsDefaultClaim = Always,
            SpeaksOf = Receiving,
        },
        Safety(Property.WaitFreedom, (declared, _) => new WaitFreedomMonitor(declared.OperationsById, declared.Processes)) with
        {
            WhyNot = protocol => protocol is { IsLock: false, HasStepBounds: true } ? null : "declares no step bound for any operation",
            IsDefaultClaim = Always,
            IsAlwaysClaimed = true,
            SpeaksOf = (declared, operation) => declared.OperationsById[operation].MostSteps is not null,
        },
        // Where no operation has a bound, wait-freedom says only that no call takes steps for ever.
        Nonblocking(Property.WaitFreedom, OthersMay.Complete) with
        {
            WhyNot = UnlessObject,
            IsListed = false,
            SpeaksOf = EveryOperation,
        },
        Safety(Property.Assertions, (declared, _) => new AssertionMonitor(declared.Processes)) with
        {
            WhyNot = protocol => protocol.HasAssertions ? null : "has no assertion",
            IsDefaultClaim = Always,
            IsAlwaysClaimed = true,
            IsOfPairs = _ => true,
        },
        Nonblocking(Property.LockFreedom, OthersMay.Move) with
        {
            WhyNot = UnlessObject,
            SpeaksOf = EveryOperation,
        },
        Nonblocking(Property.ObstructionFreedom, OthersMay.StandStill) with
        {
            WhyNot = UnlessObject,
            SpeaksOf = EveryOperation,
        },
        Safety(Property.Handoff, Handoff) with
        {
            WhyNot = UnlessLock,
            IsTabulated = false,
            // A lock is of no use if the next one inside cannot see what the last one wrote.
            ClaimedWith = protocol => protocol.DelaysWrites ? Property.Exclusion : null,
            NeedsConflict = true,
            IsOfPairs = _ => true,
            SurvivesGaps = true,
            Caveat = declared => declared.Medium.DelaysWrites ? null : HandoffMonitor.WithoutDelays,
        },
    ];

    private static bool Always(ProtocolTraits protocol) => true;

    private static string? UnlessLock(ProtocolTraits protocol) => protocol.IsLock ? null : "is not a lock";

    private static string? UnlessOperations(ProtocolTraits protocol) => protocol.HasOperations ? null : "declares no operation";

    private static string? UnlessObject(ProtocolTraits protocol) =>
        protocol.IsLock ? "is a lock, whose processes wait for each other" : UnlessOperations(protocol);

    private static string? UnlessChannel(ProtocolTraits protocol) =>
        protocol is { IsLock: false, IsChannel: true } ? null : "is not a channel";

    // Where k may be inside together, it takes k + 1 processes to break the rule.
    private static bool UnlessLimited(Sharing sharing) => !sharing.HasLimit;

    private static bool EveryOperation(Declaration declared, int operation) => true;

    private static bool Receiving(Declaration declared, int operation) => operation == declared.Channel!.Receive;

    private static OvertakingMonitor Overtaking(Declaration declared, string property, int allowed) =>
        new(property, declared.Sharing, allowed) { NameOf = declared.NameOf };

    private static SlotExclusionMonitor SlotExclusion(Declaration declared, bool forSearch) =>
        new(declared.Channel!.Slots, declared.Registers, declared.Medium.DelaysWrites);

    // Where no write is delayed there is no hidden word, and so nothing to watch.
    private static HandoffMonitor? Handoff(Declaration declared, bool forSearch) =>
        declared.HiddenWord is { } word
            ? new(declared.Sharing, word.Id, declared.SharersWrite, declared.Medium.PartName) { NameOf = declared.NameOf }
            : null;
}
