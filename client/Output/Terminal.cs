using System.Diagnostics;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace Doorway.Client;

/// <summary>Where the tool prints: results on <paramref name="Out"/>, progress and errors on <paramref name="Error"/>.</summary>
internal sealed record Terminal(TextWriter Out, TextWriter Error, int Width = Terminal.PipeWidth, bool Colour = false, bool IsLive = false)
{
    public static readonly JsonSerializerOptions JsonStyle = new(JsonSerializerDefaults.Web)
    {
        WriteIndented = true,
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    private const int PipeWidth = 120;
    private const int LeastWidth = 40;

    private readonly Stopwatch sinceProgress = Stopwatch.StartNew();
    private int shown;

    /// <summary>Whether something that was meant for standard error could not be written.</summary>
    public bool HasLostMessages => Error is ForgivingWriter { HasFailed: true };

    /// <summary>Takes the results as JUnit XML, if a file was named for them.</summary>
    public Action<string>? JUnit { get; init; }

    public static Terminal OfConsole()
    {
        var dumb = Environment.GetEnvironmentVariable("TERM") == "dumb";
        var width =
            int.TryParse(Environment.GetEnvironmentVariable("COLUMNS"), out var columns) ? columns
            : Console.IsOutputRedirected && Console.IsErrorRedirected || Console.WindowWidth <= 0 ? PipeWidth
            : Console.WindowWidth;
        var colour = !Console.IsOutputRedirected && !dumb && string.IsNullOrEmpty(Environment.GetEnvironmentVariable("NO_COLOR"));
        return new(
            Console.Out,
            new ForgivingWriter(Console.Error),
            Math.Max(width, LeastWidth),
            colour,
            !Console.IsErrorRedirected && !dumb
        );
    }

    /// <summary>Whatever a user's code prints from now on goes to standard error. A terminal keeps the writer that it was made with.</summary>
    public void KeepOutputForResults()
    {
        if (Out == Console.Out)
            Console.SetOut(Console.Error);
    }

    /// <summary>For the final report of a command, once it is printed. Returns the exit status.</summary>
    public int Conclude(Report report)
    {
        JUnit?.Invoke(JUnitFile.Of(report));
        return report.Error is null ? ExitStatus.Of(report.Verdict) : ExitStatus.BadInput;
    }

    public string Bold(string text) => Styled("1", text);

    public string Dim(string text) => Styled("2", text);

    public string Paint(Verdict verdict, string text) =>
        Styled(
            verdict switch
            {
                Verdict.Holds => "32",
                Verdict.Violated => "1;31",
                Verdict.Inconclusive => "33",
                _ => "2",
            },
            text
        );

    /// <summary>One line that rewrites itself on a terminal, and a line a second elsewhere.</summary>
    public void Progress(Func<string> describe)
    {
        if (
            sinceProgress.Elapsed.TotalSeconds
            < (
                !IsLive ? 1
                : shown == 0 ? 0
                : 0.1
            )
        )
            return;
        sinceProgress.Restart();
        var line = describe();
        if (!IsLive)
        {
            Error.WriteLine(line);
            return;
        }

        line = line[..Math.Min(line.Length, Width - 1)];
        Error.Write($"\r{line.PadRight(shown)}");
        shown = line.Length;
    }

    /// <summary>Says what went wrong, or is going wrong, apart from the results.</summary>
    public void Warn(string message)
    {
        ClearProgress();
        foreach (var line in message.Split('\n'))
            Error.WriteLine($"doorway: {string.Concat(Lines(line, int.MaxValue))}");
    }

    public void ClearProgress()
    {
        if (shown > 0)
            Error.Write($"\r{new string(' ', shown)}\r");
        shown = 0;
    }

    /// <summary>Prints <paramref name="text"/> after <paramref name="head"/>, continuing under its own start.</summary>
    public void Wrap(string head, string text, int? headWidth = null)
    {
        var indent = headWidth ?? head.Length;
        if (Width - indent < LeastWidth / 2)
        {
            Out.WriteLine(head.TrimEnd());
            head = "    ";
            indent = 4;
        }

        foreach (var line in Lines(text, Width - indent))
        {
            Out.WriteLine(head + line);
            head = new(' ', indent);
        }
    }

    /// <summary>Prints a command line so that a shell takes it back, however it is wrapped.</summary>
    public void Command(string line) => Out.WriteLine($"  {string.Join(" \\\n    ", Lines(line, Width - "     \\".Length))}");

    /// <summary>Names and values in two columns. A row without a value is left out.</summary>
    public void Table(IEnumerable<(string Name, string? Value)> rows)
    {
        var filled = rows.Where(row => !string.IsNullOrEmpty(row.Value)).ToList();
        var width = filled.Select(row => row.Name.Length).DefaultIfEmpty().Max();
        foreach (var (name, value) in filled)
            Wrap($"  {name.PadRight(width)}  ", value!);
    }

    /// <summary>Breaks text at spaces. Control characters, which users' names and traces could hold, never reach the terminal.</summary>
    public static IEnumerable<string> Lines(string text, int width)
    {
        text = string.Concat(text.Select(letter => char.IsControl(letter) ? ' ' : letter));
        while (text.Length > width)
        {
            var cut = text.LastIndexOf(' ', width) is > 0 and var space ? space : width;
            yield return text[..cut];
            text = text[cut..].TrimStart();
        }

        yield return text;
    }

    private string Styled(string code, string text) => Colour ? $"\e[{code}m{text}\e[0m" : text;
}
