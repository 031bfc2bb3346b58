namespace Doorway.Model;

/// <summary>The ids of a channel's two operations, and the registers that its messages pass through.</summary>
internal sealed record ChannelInfo(int Send, int Receive, RegisterFamily Slots);
