using System.IO.Hashing;
using System.Text;
using System.Text.RegularExpressions;

namespace Doorway.Languages.Tla;

/// <summary>
/// What a module's comments say of its PlusCal algorithm. The meaning is taken from the translation, as TLC does, so the algorithm is read
/// only for its line numbers, the values of its processes, and to see that the translation is still its own.
/// </summary>
internal sealed partial class Translation
{
    private const int MostMentions = 10;

    private static readonly string[] AfterName = ["{", "variable", "variables", "define", "macro", "procedure", "process", "fair", "begin"];

    private readonly string file;
    private readonly string text;
    private readonly string[] lines;

    /// <summary>Null if there is no algorithm, or it cannot be read.</summary>
    private readonly Algorithm? parsed;
    private readonly TlaException? unreadable;
    private readonly bool isFair;

    /// <summary>The lines, counted from 0, on which the algorithm begins, and the marks around its translation. -1 where there is none.</summary>
    private readonly int algorithm;
    private readonly int begin;
    private readonly int end;

    public Translation(string file, string text)
    {
        (this.file, this.text) = (file, text);
        lines = text.Split('\n');
        begin = Array.FindIndex(lines, Begin().IsMatch);
        end = begin < 0 ? -1 : Array.FindIndex(lines, begin, End().IsMatch);
        algorithm = -1;
        var mentions = Algorithm().Matches(text).Take(MostMentions).ToList();
        foreach (var start in mentions)
        {
            // A comment may only speak of an algorithm. One that is written there has a name, and then a brace or a keyword. Where there is
            // a checksum of one, it is there, whatever has become of it.
            var tokens = new Lexer(file, text).OfAlgorithm(start.Index + start.Length);
            var isWritten = tokens is [{ Kind: TokenKind.Name }, var second, ..] && AfterName.Contains(second.Text);
            if (!isWritten && !(start == mentions[^1] && Exists && ChecksumOf("p") is not null))
                continue;
            (algorithm, isFair) = (text.AsSpan(0, start.Index).Count('\n'), start.Groups[1].Success);
            try
            {
                parsed = new AlgorithmParser(tokens).Algorithm();
            }
            catch (TlaException thrown)
            {
                unreadable = thrown;
            }

            break;
        }
    }

    public bool Exists => end > 0 && lines[(begin + 1)..end].Any(line => line.Contains("==") || line.Contains('≜'));

    public bool IsMissing => algorithm >= 0 && !Exists;

    /// <summary>What a reader should know before trusting a verdict on this module.</summary>
    public IEnumerable<string> Warnings
    {
        get
        {
            if (IsMissing)
                yield return $"{file}:{algorithm + 1}: this algorithm has no translation, so it is no part of what was checked";
            else if (Exists && ChecksumOf("t") is [_, ..] sum && sum != $"{Crc(string.Concat(lines[(begin + 1)..end])):x}")
                yield return $"{file}:{begin + 1}: the translation no longer matches its checksum; it is what was checked, and may differ from the algorithm";
            else if (Exists && algorithm >= 0 && ChecksumOf("p") != "" && FirstEdit() is { } place)
                yield return $"{place.Site}: the algorithm has changed since its translation, and that is what was checked; {HowToTranslate}";
        }
    }

    private string HowToTranslate =>
        $"translate it with 'java -cp tla2tools.jar pcal.trans {file}', or with Translate PlusCal in an editor";

    public TlaException Refusal() => new Place(file, algorithm + 1, 1).Error($"this algorithm has no translation; {HowToTranslate}");

    /// <summary>Whether a line, counted from 1, is one of the translation.</summary>
    public bool Covers(int line) => line > begin && line <= end;

    /// <summary>The name of the process whose action is defined at a line of the translation. Null if the algorithm has only one.</summary>
    public string? ProcessAt(int line) => DefinitionAt(line) is not "Next" and var name ? name : null;

    /// <summary>The text of the value of a process that is declared with <c>=</c>, or null.</summary>
    public string? SelfOf(string process) =>
        parsed?.Processes.Find(each => each.Name.Text == process)?.Self is { Sign: "=" } self
            ? string.Join(
                ' ',
                self.Value.Select(token =>
                    token.Kind == TokenKind.Text ? new Word(token.Text, isModelValue: false, 0).ToString() : token.Text
                )
            )
            : null;

    /// <summary>The line of a label in the algorithm or, with a <paramref name="variable"/>, that of its step's assignment to it.</summary>
    public Site? SiteOf(string label, string? variable = null)
    {
        var last = begin > algorithm ? begin : lines.Length;
        var at = algorithm < 0 ? -1 : Array.FindIndex(lines, algorithm, last - algorithm, line => LabelsIn(line).Contains(label));
        for (var k = at; at >= 0 && variable is not null && k < last; k++)
        {
            var statements = Code(lines[k]).Split([";", "||"], StringSplitOptions.None);
            if (statements.Any(each => each.Split(":=") is [var left, _, ..] && Name().Matches(left).Any(name => name.Value == variable)))
                return new(file, k + 1);
            if (k > at && Array.Exists(statements, each => each.Contains("process")))
                break;
        }

        return at < 0 ? null : new(file, at + 1);
    }

    /// <summary>The label of the step that is defined at a line. The translator leaves it out if each process has only one.</summary>
    public string? OnlyLabel(int line)
    {
        if (algorithm < 0 || algorithm > begin || line <= begin || line > end)
            return null;
        var name = DefinitionAt(line);
        bool Declares(string each) =>
            Name().Matches(Code(each)).Select(word => word.Value).SkipWhile(word => word != "process").ElementAtOrDefault(1) == name;
        var first = name == "Next" ? algorithm : Array.FindIndex(lines, algorithm, begin - algorithm, Declares);
        return first < 0 ? null : lines[first..begin].SelectMany(LabelsIn).FirstOrDefault();
    }

    private string DefinitionAt(int line) =>
        Name().Match(Array.FindLast(lines[begin..line], each => each.Contains("==") && each is not [' ', ..]) ?? "").Value;

    /// <summary>That of the algorithm, by "p", or of the translation. Null if there is none, and empty if the user has turned it off.</summary>
    private string? ChecksumOf(string initial) =>
        Checksum()
            .Matches(lines[begin])
            .FirstOrDefault(match => match.Groups[1].Value.Equals(initial, StringComparison.OrdinalIgnoreCase))
            ?.Groups[2]
            .Value;

    private Place? FirstEdit()
    {
        var checksum = ChecksumOf("p");
        if (parsed is null)
            return checksum is null ? null : unreadable!.Place;

        // Of a fair algorithm the translator sums only that word.
        if (checksum is not null && isFair != (checksum == $"{Crc("fair"):x}"))
            return new(file, algorithm + 1, 1);
        var translation = string.Join('\n', lines[(begin + 1)..end]);
        var staleness = new Staleness(parsed, new Lexer(file, translation).From(0), translation);
        return staleness.FirstDifference(mayHaveMoreFairness: checksum is null || FairnessOption().IsMatch(text));
    }

    private static string Code(string line) => Comment().Replace(line, "");

    private static IEnumerable<string> LabelsIn(string line) => Label().Matches(Code(line)).Select(match => match.Groups[1].Value);

    // CRC-32, which the translator uses.
    private static uint Crc(string text) => Crc32.HashToUInt32(Encoding.UTF8.GetBytes(text));

    [GeneratedRegex(@"--(fair\s+)?algorithm\b")]
    private static partial Regex Algorithm();

    [GeneratedRegex(@"^\s*\\\*+\s*BEGIN TRANSLATION")]
    private static partial Regex Begin();

    [GeneratedRegex(@"^\s*\\\*+\s*END TRANSLATION")]
    private static partial Regex End();

    [GeneratedRegex("""ch(?:ec)?ksum\((p|t)[a-z+]*\)\s*(?:=\s*"([0-9a-f]+)"|\\in)""", RegexOptions.IgnoreCase)]
    private static partial Regex Checksum();

    [GeneratedRegex(@"\\\*.*|\(\*.*?\*\)", RegexOptions.NonBacktracking)]
    private static partial Regex Comment();

    [GeneratedRegex(@"(?:^|[;{}]|\b(?:begin|do|then|else|either|or)\b)\s*(\w+)\s*:(?:[^=>]|$)", RegexOptions.NonBacktracking)]
    private static partial Regex Label();

    [GeneratedRegex(@"PlusCal\s+options\s*\([^)]*(wf|sf|nof|termination)")]
    private static partial Regex FairnessOption();

    [GeneratedRegex(@"\w+")]
    private static partial Regex Name();
}
