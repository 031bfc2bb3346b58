namespace Doorway.Grains;

/// <summary>One life of a process: an instance of the user's class, its relays, and its loop. It runs outside any grain's scheduler.</summary>
internal sealed class RealProcess : IRealRun, IDisposable
{
    /// <summary>The values of one life begin at a multiple of this, and a run ends before any life has used so many.</summary>
    private const long ValuesPerLife = 1_000_000;

    private static readonly TimeSpan ConnectPatience = TimeSpan.FromSeconds(20);

    private readonly CancellationTokenSource stop = new();
    private readonly Dictionary<string, Relay> relays;
    private readonly ResourceLink link;
    private readonly Secrets secrets;
    private readonly bool isFirst;
    private long lastValue;

    public RealProcess(RealClass code, RealPlan plan, int process, int life, IServiceProvider host, IGrainFactory grains)
    {
        (Host, Grains, isFirst) = (host, grains, process == 0 && life == 0);
        var services = plan.Services.ToDictionary(each => each.Key, each => ServiceAddress.Parse(each.Key, each.Value));
        relays = services.ToDictionary(each => each.Key, each => new Relay(each.Value));
        secrets = new([.. services.Values, .. relays.Values.Select(relay => relay.Address)]);
        link = new(grains.GetGrain<IResourceGrain>(plan.Resource), process, life, stop);
        var number = life * (RealDeclaration.MostProcesses + 1) + process;
        lastValue = number * ValuesPerLife;
        Ended = Task.Run(() => Live(() => new(code, plan.Scenario, plan.Key, process), new((int)Rng.Derive(plan.Seed, number))));
    }

    public Task Ended { get; }

    public IServiceProvider Host { get; }

    public object Grains { get; }

    public ServiceAddress AddressOf(string service) => relays[service].Address;

    public Task Mark(string label, string line) => link.SendAndWait(new(NoticeKind.Mark) { Name = label, Value = line });

    public void Queued() => link.Send(new(NoticeKind.Queued)).Ignore();

    public long FreshValue() => Interlocked.Increment(ref lastValue);

    /// <inheritdoc cref="IRealProcessGrain.Suffer"/>
    public int? Suffer(Affliction fault)
    {
        if (fault.Kind == InjectionKind.PauseProcess)
        {
            link.Pause(fault.Length);
            return null;
        }

        var struck = relays
            .Where(each => fault.Service is null || each.Key == fault.Service)
            .Select(each => each.Value.Suffer(fault))
            .ToList();
        return struck.TrueForAll(count => count is null) ? null : struck.Sum();
    }

    public void Stop() => stop.CancelAsync().Ignore();

    public void Dispose()
    {
        Stop();
        foreach (var relay in relays.Values)
            relay.Dispose();
    }

    private async Task Live(Func<RealDeclaration> declare, Random random)
    {
        RealProtocol? code = null;
        var doing = "its constructor";
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(stop.Token);
        patience.CancelAfter(ConnectPatience);
        try
        {
            var declaration = declare();
            (code, declaration.Setup.Attached, doing) = (declaration.Instance, this, "Connect");
            await Task.Run(code.Open).WaitAsync(patience.Token);
            doing = "its first call";
            if (isFirst && code is RealObject first && !await first.IsAsNew(patience.Token).WaitAsync(patience.Token))
            {
                await link.Send(
                    new(NoticeKind.Broken) { Trouble = "found the object in use already; name it by Setup.Key, which is new in each run" }
                );
                return;
            }

            doing = "NextCall";
            if (await link.SendAndWait(new(NoticeKind.Connected)) == Bidding.Go)
                await (
                    code is RealObject real
                        ? new ObjectLoop(real, link, [.. relays.Values], secrets, random).Run(stop.Token)
                        : new LockLoop(declaration, link, secrets, random).Run(stop.Token)
                );
        }
        catch (Exception thrown) when (!stop.IsCancellationRequested)
        {
            var isLate = thrown is OperationCanceledException && patience.IsCancellationRequested;
            var trouble = isLate
                ? $"did not get through {doing} in {Durations.Format(ConnectPatience)}"
                : $"failed in {doing}, with {secrets.Describe(thrown)}";
            await link.Send(new(NoticeKind.Broken) { Trouble = trouble });
        }
        finally
        {
            if (code is IAsyncDisposable disposable)
                await disposable.DisposeAsync();
            else
                (code as IDisposable)?.Dispose();
        }
    }
}
