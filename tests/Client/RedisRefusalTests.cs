using System.Net;
using System.Text.RegularExpressions;

namespace Doorway.Client.Tests;

/// <summary>A real Redis that answers, but will not serve.</summary>
[Collection(Lanes.Others)]
public sealed class RedisRefusalTests
{
    private static readonly string[] Commands = ["run bakery", "run bakery --isolate", "check bakery", "silo", "dashboard"];

    [Theory]
    [InlineData("config set maxmemory 1", "HOST", "raise its maxmemory")]
    [InlineData("acl setuser u on >s3cret ~other/* &* +@all", "redis://u:s3cret@HOST", "NOPERM")]
    [InlineData("acl setuser u on >s3cret ~* &* +@all -@scripting", "redis://u:s3cret@HOST", "'eval'")]
    [InlineData("acl setuser u on >s3cret ~* &* +@all -hmset", "redis://u:s3cret@HOST", "refuses")]
    [InlineData("ping", "redis://HOST/99", "does not exist")]
    [InlineData("replicaof 127.0.0.1 PORT", "HOST", "name its primary")]
    public async Task Each_command_says_in_one_line_what_is_refused(string setUp, string connection, string says)
    {
        using var redis = await RedisCluster.Start();
        await redis.Command(setUp.Replace("PORT", redis.Address.Split(':')[1]));
        foreach (var command in Commands)
        {
            var outcome = await Cli.Run($"{command} --redis {connection.Replace("HOST", redis.Address)}");
            outcome.AssertRefused($"Redis at {redis.Address} refuses", says);
            Assert.DoesNotContain("s3cret", outcome.Error);
        }

        Assert.DoesNotContain("probe", await redis.Command("keys *"));
    }

    [Long]
    [Fact]
    public async Task The_rights_in_the_docs_are_enough_and_a_full_Redis_ends_a_run_and_makes_a_silo_not_ready()
    {
        var docs = File.ReadAllText(Repository.Path("docs/deployment.md"));
        var rights = Regex.Match(docs, @"(?s)ACL SETUSER (.*?)\n\n").Groups[1].Value.ReplaceLineEndings(" ");
        using var redis = await RedisCluster.Start();
        Assert.Equal("OK", await redis.Command($"acl setuser {rights}"));
        var connection = $"--redis redis://doorway:PASSWORD@{redis.Address}";
        await redis.Add([new($"silo {connection}")]);
        var run = await Cli.Run($"run bakery --duration 100ms --adversary none --durable {connection}");
        Assert.True(run.Status == 0, run.ToString());

        using var http = new HttpClient();
        async Task<bool> Answers(HttpStatusCode status, string says)
        {
            using var answer = await http.GetAsync($"{redis.Urls[0]}/health/ready");
            return answer.StatusCode == status && (await answer.Content.ReadAsStringAsync()).Contains(says);
        }

        await using var joined = await new Silo.ClusterChoice { Redis = redis.Address }.Open([], TestContext.Current.CancellationToken);
        await redis.Command("config set maxmemory 1");
        var starting = new Grains.ClusterRun(joined.Grains, new(BuiltIn.Named("bakery"), new()), new()) { Cluster = joined };
        var report = await starting.Run(TestContext.Current.CancellationToken);
        Assert.Equal(Verdict.Inconclusive, report.Verdict);
        Assert.Contains("raise its maxmemory", report.Reason);
        await Needs.Eventually(() => Answers(HttpStatusCode.ServiceUnavailable, "maxmemory"), "not ready, with the reason");
        await redis.Command("config set maxmemory 0");
        await Needs.Eventually(() => Answers(HttpStatusCode.OK, "ok"), "ready again");
    }

    [Theory]
    [InlineData("redis://127.0.0.1/abc?ssl=true", "rediss://")]
    [InlineData("redis://127.0.0.1/0?ssl=true", "rediss://")]
    [InlineData("redis://127.0.0.1#1", "nothing after")]
    [InlineData("redis://127.0.0.1/abc", "a database's number")]
    [InlineData("redis://127.0.0.1/-1", "a database's number")]
    [InlineData("redis://127.0.0.1/1/2", "a database's number")]
    [InlineData("redis://127.0.0.1:0", "port 0")]
    public void No_part_of_a_URL_is_ignored(string url, string says) =>
        Assert.Contains(says, Assert.Throws<BadInputException>(() => Silo.RedisAddress.Parse(url)).Message);
}
