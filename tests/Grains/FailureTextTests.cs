namespace Doorway.Grains.Tests;

[Quick]
public class FailureTextTests
{
    [Fact]
    public void A_rejection_is_told_by_its_cause_without_the_address_and_the_stack() =>
        Assert.Equal(
            "Register failed for r/1: RedisServerException: OOM command not allowed",
            FailureText.Of(
                new IOException(
                    "Register failed for r/1 ({\"GrainId\":\"r/1\",\"MembershipVersion\":8}) : RedisServerException: OOM command not allowed\n"
                        + "   at Redis.Evaluate(String script)\n   at Directory.Register()"
                )
            )
        );
}
