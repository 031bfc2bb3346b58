namespace Orders;

/// <summary>
/// A lock in a file, which expires so that a holder who has died does not keep it. Like any such lock, it is lost by a holder who is slower
/// than the lease.
/// </summary>
internal sealed class LeaseLock(string path, TimeSpan lease)
{
    /// <summary>Returns the fencing token of the hold.</summary>
    public async Task<long> Acquire()
    {
        for (; ; await Task.Delay(2))
        {
            await using var file = await Open();
            var (token, expiry) = Read(file);
            if (expiry > DateTime.UtcNow.Ticks)
                continue;
            Write(file, token + 1, (DateTime.UtcNow + lease).Ticks);
            return token + 1;
        }
    }

    public async Task Release(long token)
    {
        await using var file = await Open();
        if (Read(file).Token == token)
            Write(file, token, expiry: 0);
    }

    private static (long Token, long Expiry) Read(FileStream file)
    {
        var reader = new BinaryReader(file);
        return file.Length == 0 ? (0, 0) : (reader.ReadInt64(), reader.ReadInt64());
    }

    private static void Write(FileStream file, long token, long expiry)
    {
        file.Position = 0;
        file.Write([.. BitConverter.GetBytes(token), .. BitConverter.GetBytes(expiry)]);
        file.Flush();
    }

    /// <summary>Only one process at a time can have the file open.</summary>
    private async Task<FileStream> Open()
    {
        for (; ; await Task.Delay(1))
        {
            try
            {
                return new(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
            }
            catch (IOException) when (File.Exists(path))
            {
                // Another process has it, for a moment.
            }
        }
    }
}
