using System.IO.Compression;
using System.Runtime.CompilerServices;
using System.Text;

namespace Doorway.Model;

/// <summary>
/// The unread part of a text, as UTF-8, with the number of its first line. The text may be compressed with gzip, be in UTF-16, and come
/// through a pipe.
/// </summary>
internal sealed class InputWindow
{
    public const int MostRecordBytes = 256 << 20;

    private readonly long mostBytes;
    private Stream stream;
    private byte[] bytes = new byte[1 << 18];
    private int start;
    private int end;
    private long taken;
    private bool followsReturn;

    /// <summary>The caller closes the stream. A text of more than <paramref name="mostBytes"/>, unpacked, is refused.</summary>
    public InputWindow(Stream stream, string name, long mostBytes = long.MaxValue)
    {
        (this.stream, Name, this.mostBytes) = (stream, name, mostBytes);
        TryReadMore();
        if (Unread.StartsWith<byte>([0x1f, 0x8b]))
            Restart(packed => new GZipStream(packed, CompressionMode.Decompress));
        if (Unread is [0xff, 0xfe, ..] or [> 0, 0, ..])
            Restart(wide => Encoding.CreateTranscodingStream(wide, Encoding.Unicode, Encoding.UTF8));
        else if (Unread is [0xfe, 0xff, ..] or [0, > 0, ..])
            Restart(wide => Encoding.CreateTranscodingStream(wide, Encoding.BigEndianUnicode, Encoding.UTF8));
    }

    public string Name { get; }

    public int Line { get; private set; } = 1;

    public ReadOnlySpan<byte> Unread => bytes.AsSpan(start, end - start);

    /// <summary>Whether all that is left of the text is in <see cref="Unread"/>.</summary>
    public bool HasEnded { get; private set; }

    public BadInputException Refusal(string why, int linesFurther = 0) => new($"{Name}:{Line + linesFurther}: {why}");

    /// <summary>Lines may end as on Unix, on Windows or on the old Macintosh.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Skip(int count)
    {
        var rest = Unread[..count];
        start += count;
        for (var at = rest.IndexOfAny((byte)'\n', (byte)'\r'); at >= 0; at = rest.IndexOfAny((byte)'\n', (byte)'\r'))
        {
            Line += rest[at] == '\n' && at == 0 && followsReturn ? 0 : 1;
            followsReturn = rest[at] == '\r';
            rest = rest[(at + 1)..];
        }

        followsReturn &= rest.IsEmpty;
    }

    /// <summary>Makes <see cref="Unread"/> longer, and returns false if the text has no more.</summary>
    public bool TryReadMore()
    {
        if (HasEnded)
            return false;
        var kept = end - start;
        if (kept >= MostRecordBytes)
            throw Refusal($"what begins here is longer than {MostRecordBytes >> 20} MiB, the limit for one record");
        var room = kept > bytes.Length / 2 ? new byte[2 * bytes.Length] : bytes;
        Unread.CopyTo(room);
        (bytes, start, end) = (room, 0, kept);
        try
        {
            end += stream.ReadAtLeast(bytes.AsSpan(end), bytes.Length - end, throwOnEndOfStream: false);
        }
        catch (InvalidDataException)
        {
            throw Refusal("the file is compressed with gzip, and damaged somewhere after this line");
        }

        taken += end - kept;
        HasEnded = end < bytes.Length;
        return taken <= mostBytes ? end > kept : throw Refusal($"the text is longer than {mostBytes >> 20} MiB, which is the limit here");
    }

    /// <summary>The length of the first unread line, without its end. All of it is then in <see cref="Unread"/>.</summary>
    public int LineLength()
    {
        while (true)
        {
            var length = Unread.IndexOfAny((byte)'\n', (byte)'\r');
            if (length >= 0 || !TryReadMore())
                return length >= 0 ? length : Unread.Length;
        }
    }

    private void Restart(Func<Stream, Stream> decoded)
    {
        stream = decoded(new Rewound(Unread.ToArray(), stream));
        (start, end, taken, HasEnded) = (0, 0, 0, false);
        TryReadMore();
    }

    /// <summary>A stream with the bytes put back that have been read from it, which a pipe does not allow.</summary>
    private sealed class Rewound(byte[] head, Stream rest) : MemoryStream(head)
    {
        public override int Read(byte[] buffer, int offset, int count) =>
            Position < Length ? base.Read(buffer, offset, count) : rest.Read(buffer, offset, count);
    }
}
