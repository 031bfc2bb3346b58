namespace Doorway.Model.Tests;

[Quick]
public class ServiceAddressTests
{
    [Theory]
    [InlineData("db.example:6379", "127.0.0.1:9")]
    [InlineData("[::1]:6379,password=a:1,ssl=false", "127.0.0.1:9,password=a:1,ssl=false")]
    [InlineData("postgres://me:p@ss:1@db.example:6379/orders?x=1", "postgres://me:p@ss:1@127.0.0.1:9/orders?x=1")]
    [InlineData("Port=6379; Host=db.example;Password=x", "Port=9; Host=127.0.0.1;Password=x")]
    [InlineData("Server=tcp:db.example,6379;User=me", "Server=tcp:127.0.0.1,9;User=me")]
    public void A_relay_takes_the_place_of_the_host_and_the_port(string given, string relayed)
    {
        var address = ServiceAddress.Parse("db", given);
        Assert.Equal((6379, relayed), (address.Port, address.Through(9).Text));
    }

    [Theory]
    [InlineData("hunter2")]
    [InlineData("db.example:0,password=hunter2")]
    [InlineData("db.example:99999,password=hunter2")]
    [InlineData("Host=db.example;Password=hunter2")]
    [InlineData("one:6379,other:6379,password=hunter2")]
    [InlineData("Host=one,other;Port=5432;Password=hunter2")]
    public void An_address_that_is_not_of_one_server_is_refused_and_not_repeated(string given) =>
        Assert.DoesNotContain("hunter2", Assert.Throws<BadInputException>(() => ServiceAddress.Parse("db", given)).Message);

    [Theory]
    [InlineData("db.example:1,password=hunter2", "wrong password 'hunter2'")]
    [InlineData("redis://:hunter%32@db.example:1", "AUTH hunter2 failed")]
    [InlineData("Host=db.example;Port=1;Password='a;hunter2'", "a;hunter2 is wrong")]
    [InlineData("Host=db.example;Port=1;Password=a&hunter2", "cannot open host=db.example;password=a&hunter2")]
    [InlineData("db.example:1,password=hunter2,ssl=false", "hunter2 is wrong")]
    [InlineData("db.example:1", "cannot open Host=other;Pwd=hunter2")]
    public void No_message_gives_a_password_away(string given, string message) =>
        Assert.DoesNotContain("hunter", new Secrets([ServiceAddress.Parse("db", given)]).Describe(new IOException(message)));
}
