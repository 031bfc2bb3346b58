namespace Doorway.Grains.Tests;

/// <summary>What the order of notices proves. A script has a process and a letter for each notice: call, touch, touch that tells of a loss, leave, return; or its death.</summary>
[Quick]
public class RunRecordTests
{
    [Theory]
    [InlineData("0c 1c 0t 0t 0l 1t 0r 1t 1l 1r", Verdict.Holds)]
    [InlineData("0c 1c 0t 1t 1t 0t 0l", Verdict.Violated)]
    [InlineData("0c 1c 0t 1t 1t 0t 0t 0x", Verdict.Violated)]
    [InlineData("0c 1c 0t 0t 1t 1t 0t 0x 1l", Verdict.Holds)] // The holder's last touch was under way when it died.
    [InlineData("0c 1c 2c 2t 2t 2l 1t 0t 1t 1l 0x", Verdict.Holds)] // So was the only touch of one who died before the other entered.
    [InlineData("0c 1c 0t 0t 1t 1t 1l 0l", Verdict.Holds)] // Nothing shows that the first was still inside.
    [InlineData("0c 1c 0t 0! 1t 1t 0l 1l", Verdict.Holds)]
    [InlineData("0c 1c 0t 1t 1t 0! 0l", Verdict.Violated)]
    [InlineData("0c 0t 0t 0l 0r 1c 1l 1r 0c 0t 0t 0l", Verdict.Inconclusive)] // The other had lost its hold before it began.
    public async Task Only_touches_that_count_prove_anything(string script, Verdict verdict)
    {
        var record = new RunRecord(3, isLock: true);
        foreach (var word in script.Split(' '))
        {
            var kind = word[1] switch
            {
                'c' => NoticeKind.Call,
                't' or '!' => NoticeKind.Touch,
                'l' => NoticeKind.Leave,
                _ => NoticeKind.Return,
            };
            var notice = new Notice(kind)
            {
                Process = word[0] - '0',
                Name = "acquire",
                IsLost = word[1] == '!',
                Outcome = CallOutcome.Ok,
            };
            if (word[1] == 'x')
                record.Bury(notice.Process);
            else
                record.Add(new(notice, default, []));
        }

        var history = new RunHistory(new(new(typeof(ToyLock)), new()), "history");
        Assert.Equal(verdict, (await history.Judge(record.Since(default), [], TimeSpan.FromMinutes(1))).Report.Verdict);
        Assert.Equal(verdict == Verdict.Violated, Intrusions.Among(record.Since(default), null).Count > 0);
    }
}
