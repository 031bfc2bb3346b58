#:package dotnet-etcd@10.0.0

using dotnet_etcd;
using Etcdserverpb;
using Google.Protobuf;
using Grpc.Core;
using V3Lockpb;

/// <summary>etcd's own lock, under a lease that its holder keeps alive. The revision at which a holder's key was created is its fencing token.</summary>
[Protocol("etcd-lock")]
public sealed class EtcdLock(RealSetup setup) : RealLock(setup)
{
    private readonly Service etcd = setup.Service("etcd", "127.0.0.1:2379");
    private readonly int seconds = setup.Parameter("ttl", 5, 2, 600, "after how many seconds a lease runs out");
    private EtcdClient client = null!;

    protected override async Task Connect()
    {
        client = new($"http://{etcd.Address}", configureChannelOptions: options => options.Credentials = ChannelCredentials.Insecure);
        await client.StatusAsync(new());
    }

    protected override async Task<Grant> Acquire(CancellationToken stop)
    {
        var lease = (await client.LeaseGrantAsync(new() { TTL = seconds }, cancellationToken: stop)).ID;
        var renewing = new CancellationTokenSource();
        _ = client.LeaseKeepAlive(lease, renewing.Token);
        async Task Release()
        {
            await renewing.CancelAsync();
            await client.LeaseRevokeAsync(new LeaseRevokeRequest { ID = lease });
        }

        try
        {
            var held = await client.LockAsync(
                new LockRequest { Name = ByteString.CopyFromUtf8(Setup.Key), Lease = lease },
                cancellationToken: stop
            );
            var keys = await client.GetAsync(new RangeRequest { Key = held.Key }, cancellationToken: stop);
            if (keys.Kvs is [var key])
                return new(Release) { Token = key.CreateRevision };

            // The lease has run out already.
            await renewing.CancelAsync();
            return Grant.Refused;
        }
        catch
        {
            await renewing.CancelAsync();
            throw;
        }
    }
}
