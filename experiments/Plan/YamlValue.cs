using YamlDotNet.Core;
using YamlDotNet.Core.Events;
using YamlDotNet.RepresentationModel;

namespace Doorway.Experiments;

/// <summary>A node of a user's YAML file. Whatever is wrong with it is reported with its line.</summary>
internal readonly record struct YamlValue(string Path, YamlNode Node)
{
    private const int MostBytes = 256 << 10;
    private const int MostDepth = 8;

    public string Text =>
        Node is YamlScalarNode { Value: { } text } && text.Trim() is { Length: > 0 } trimmed
            ? trimmed
            : throw Error("a single value belongs here");

    public bool IsEmpty => Node is YamlScalarNode { Value: null or "" };

    /// <summary>A single value counts as a list of one.</summary>
    public List<YamlValue> Items
    {
        get
        {
            var path = Path;
            List<YamlValue> items = Node is YamlSequenceNode list ? [.. list.Children.Select(child => new YamlValue(path, child))] : [this];
            return items.Count > 0 ? items : throw Error("this list is empty");
        }
    }

    private string Where => $"{Path}, line {Node.Start.Line}";

    public static YamlValue Load(string path, string what)
    {
        var text = TextFile.ReadAll(path, what, MostBytes);
        if (text.IndexOf('\uFFFD') is >= 0 and var at)
            throw new BadInputException(
                $"{path}, line {text.AsSpan(0, at).Count('\n') + 1}: this is not UTF-8 or UTF-16; save the file as one of those"
            );
        var line = 1L;
        try
        {
            // The loader recurses, so depth is measured first.
            var parser = new Parser(new StringReader(text));
            for (var depth = 0; parser.MoveNext(); )
            {
                line = parser.Current!.Start.Line;
                depth +=
                    parser.Current is MappingStart or SequenceStart ? 1
                    : parser.Current is MappingEnd or SequenceEnd ? -1
                    : 0;
                if (depth > MostDepth)
                    throw new YamlException(parser.Current.Start, parser.Current.End, $"this is nested more than {MostDepth} deep");
            }

            var stream = new YamlStream();
            stream.Load(new StringReader(text));
            return stream.Documents is [var only]
                ? new(path, only.RootNode)
                : throw new BadInputException($"{path} holds {stream.Documents.Count} YAML documents, and {what} is one");
        }
        catch (Exception thrown) when (thrown is YamlException or InvalidOperationException or ArgumentException)
        {
            var (faulty, why) = thrown is YamlException yaml
                ? (yaml.Start.Line, yaml.Message)
                : (line, "this is not valid YAML; is a bracket or a quote left open?");
            throw new BadInputException($"{path}, {Slip(text) ?? $"line {faulty}: {why}"}", thrown);
        }
    }

    public BadInputException Error(string message) => new($"{Where}: {message}");

    /// <summary>Lays any bad input that <paramref name="parse"/> meets at this line.</summary>
    public T As<T>(Func<string, T> parse)
    {
        var text = Text;
        var where = Where;
        try
        {
            return parse(text);
        }
        catch (BadInputException thrown)
        {
            throw new BadInputException(thrown.Message.Split('\n').Select(line => $"{where}: {line}"), thrown);
        }
    }

    /// <summary>
    /// The entries of a mapping, under the spellings of <paramref name="keys"/>: case, "_" for "-" and a plural make no
    /// difference.
    /// </summary>
    public Dictionary<string, YamlValue> Entries(string[] keys, bool passesOverOthers = false)
    {
        Dictionary<string, YamlValue> entries = [];
        foreach (var (node, value) in (Node as YamlMappingNode ?? throw Error("lines of 'key: value' belong here")).Children)
        {
            var written = new YamlValue(Path, node);
            if (written.SpellingAmong(keys) is not { } key)
            {
                if (passesOverOthers)
                    continue;
                throw written.Error(BadInputException.Unknown("key", written.Text, keys).Message);
            }

            if (!entries.TryAdd(key, new(Path, value)))
                throw written.Error($"{key} is given twice");
        }

        return entries;
    }

    /// <summary>The one of <paramref name="names"/> that this text stands for, if any.</summary>
    public string? SpellingAmong(string[] names)
    {
        var (text, given) = (Text, Text.ToLowerInvariant().Replace('_', '-').Replace(' ', '-'));
        return Array.Find(names, name => name == text)
            ?? Array.Find(names, name => name == given || name + "s" == given || name == given + "s");
    }

    /// <summary>The whole numbers that this lists, each as <paramref name="parse"/> reads it. A range such as 1..20 stands for all in it.</summary>
    public IEnumerable<long> Numbers(Func<string, long> parse)
    {
        if (Text.Split("..") is not [var from, var to])
            return [As(parse)];
        var (first, last) = (As(_ => parse(from)), As(_ => parse(to)));
        return last >= first && last - first < Experiment.MostCells
            ? Enumerable.Range(0, (int)(last - first + 1)).Select(k => first + k)
            : throw Error($"a range runs upwards, over at most {Experiment.MostCells:N0} values");
    }

    /// <summary>What an editor or a paste has likely done to a text that is no YAML. The parser's own words would not show it.</summary>
    private static string? Slip(string text) =>
        text.Split('\n')
            .Select(
                (line, k) =>
                    line.TrimStart(' ').StartsWith('\t') && !string.IsNullOrWhiteSpace(line)
                        ? $"line {k + 1}: a tab indents this line, and YAML takes only spaces"
                    : line.Contains(":\u00A0", StringComparison.Ordinal)
                        ? $"line {k + 1}: a no-break space follows the colon; type a plain one"
                    : line.StartsWith("```", StringComparison.Ordinal) ? $"line {k + 1}: this is a fence of Markdown; take it out"
                    : null
            )
            .FirstOrDefault(slip => slip is not null);
}
