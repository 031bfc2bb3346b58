using System.Text;

namespace Doorway.Client;

/// <summary>Standard error, whose failure must not cost the results. It only remembers that a write has failed.</summary>
internal sealed class ForgivingWriter(TextWriter inner) : TextWriter
{
    public bool HasFailed { get; private set; }

    public override Encoding Encoding => inner.Encoding;

    public override void Write(char value) => Try(() => inner.Write(value));

    public override void Write(string? value) => Try(() => inner.Write(value));

    public override void Write(char[] buffer, int index, int count) => Try(() => inner.Write(buffer, index, count));

    public override void WriteLine(string? value) => Try(() => inner.WriteLine(value));

    public override void Flush() => Try(inner.Flush);

    private void Try(Action write)
    {
        try
        {
            write();
        }
        catch (Exception thrown) when (thrown is IOException or UnauthorizedAccessException)
        {
            HasFailed = true;
        }
    }
}
