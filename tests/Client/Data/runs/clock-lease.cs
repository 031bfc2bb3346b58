/// <summary>A lease in a file, which has the time at which it runs out by its holder's clock.</summary>
[Protocol("clock-lease")]
public sealed class ClockLease(RealSetup setup) : RealLock(setup)
{
    private string Lease => Path.Combine(Environment.GetEnvironmentVariable("LEASES")!, Setup.Key);

    protected override async Task<Grant> Acquire(CancellationToken stop)
    {
        while (!TryReplace(ends => ends < DateTime.UtcNow.Ticks, DateTime.UtcNow.AddSeconds(30).Ticks))
            await Task.Delay(10, stop);
        return new(async () =>
        {
            while (!TryReplace(_ => true, 0))
                await Task.Delay(1);
        });
    }

    private bool TryReplace(Func<long, bool> may, long ends)
    {
        try
        {
            using var file = new FileStream(Lease, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
            if (!may(file.Length == 0 ? 0 : new BinaryReader(file).ReadInt64()))
                return false;
            file.Position = 0;
            file.Write(BitConverter.GetBytes(ends));
            return true;
        }
        catch (IOException)
        {
            return false;
        }
    }
}
