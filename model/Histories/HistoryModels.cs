using System.Text.Json;

namespace Doorway.Model;

/// <summary>Makes the model that the options name, for the calls of one key.</summary>
internal static class HistoryModels
{
    /// <exception cref="BadInputException">The options do not go together.</exception>
    public static void Validate(HistoryOptions options)
    {
        if (options.As is null == options.Specification is null)
            throw new BadInputException(
                $"say what the calls were made on, with either --as {string.Join('|', Enum.GetValues<HistoryModel>().Select(Names.Name))} or --spec FILE"
            );
        if (options.As != HistoryModel.Lock && options is { MostInside: not null } or { Reentrant: true } or { DoorwayWithin: not null })
            throw new BadInputException("--most-inside, --reentrant and --doorway-within are for --as lock");
        if (options is { Initial: not null, As: null or HistoryModel.Lock })
            throw new BadInputException(
                $"--initial is not for {(options.As is null ? "a specification, which says itself how it starts" : "a lock, which starts free")}"
            );
        if (options.MostInside < 1)
            throw new BadInputException("--most-inside must be at least 1");
    }

    /// <summary>A protocol is declared with as many processes as the history has, as far as it allows, since its domains may turn on that.</summary>
    public static Declaration Declare(ProtocolClass specification, History history)
    {
        var (least, most, usual) = ProcessRange.Of(specification.About);
        var callers = Enumerable.Range(0, history.Processes.Count).Select(process => history.NumberOf(process) + 1L).Append(usual).Max();
        var declaration = new Declaration(specification, new() { Processes = (int)Math.Clamp(callers, least, Math.Max(least, most)) });
        history.Functions.Clear();
        foreach (var operation in declaration.OperationsById.Where(operation => operation.Result != Domain.None))
            history.Functions[operation.Name] = operation.Argument != Domain.None;
        return declaration.SequentialSpecification is not null
            ? declaration
            : throw new BadInputException($"{specification.Name} has no sequential specification; give it one with setup.Specify");
    }

    public static ObjectModel Of(HistoryModel model, History history, int[] calls, string? initial)
    {
        int Start(string usual) => CodeOf(history.Values, initial ?? usual);
        Vocabulary Words(params string[] operations) => new(history, $"--as {model.Name()}", operations);
        switch (model)
        {
            case HistoryModel.Register:
                return new RegisterModel(history, calls, Words("read", "write"), Start("null"));
            case HistoryModel.CasRegister:
                return new RegisterModel(history, calls, Words("read", "write", "cas"), Start("null"));
            case HistoryModel.Kv:
                var words = Words("get", "put", "append");
                return Array.Exists(calls, call => words.OperationOf(call) == "append")
                    ? new TextModel(history, calls, words, Start("\"\""))
                    : new RegisterModel(history, calls, words, Start("\"\""), absent: history.Values.CodeOf("\"\""));
            case HistoryModel.Queue:
                return history.Values.ItemsOf(Start("[]")) is { } items && !items.Contains(ValueTable.Null)
                    ? new QueueModel(history, calls, Words("enqueue", "dequeue"), items)
                    : throw new BadInputException("a queue must start as a list without null, such as [1, 2]");
            case HistoryModel.Set:
                return new SetModel(history, calls, Words("add", "remove", "contains", "read"), Start("[]"));
            default:
                return new CounterModel(history, calls, Words("add", "read"), Start("0"));
        }
    }

    private static int CodeOf(ValueTable values, string given)
    {
        try
        {
            using var parsed = JsonDocument.Parse(given);
            return values.CodeOf(ValueTable.Spell(parsed.RootElement));
        }
        catch (Exception thrown) when (thrown is JsonException or InvalidOperationException)
        {
            return given is ['[' or '{' or '"', ..]
                ? throw new BadInputException($"--initial {given} is not valid JSON")
                : values.CodeOf(given == "nil" ? "null" : ValueTable.Quote(given));
        }
    }
}
