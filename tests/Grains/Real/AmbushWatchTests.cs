namespace Doorway.Grains.Tests;

[Quick]
public class AmbushWatchTests
{
    [Theory]
    [InlineData(false, false, 2, 0)]
    [InlineData(true, false, 1, 1)]
    [InlineData(false, true, 1, 1)]
    public void A_fault_that_freezes_or_kills_shares_no_victim_with_another(bool first, bool second, int atOnce, int later)
    {
        var watch = new AmbushWatch(isLock: true);
        watch.Arm(new(0, Ambush.Critical, null, 0, first));
        watch.Arm(new(1, Ambush.Critical, null, 0, second));
        int Enter(int process)
        {
            watch.Observe(new(NoticeKind.Call) { Process = process });
            return watch.Observe(new(NoticeKind.Touch) { Process = process }).Length;
        }

        Assert.Equal((atOnce, later), (Enter(0), Enter(1)));
        Assert.Equal((true, later > 0), (watch.Keeps(0), watch.Keeps(1)));
    }
}
