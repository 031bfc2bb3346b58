using System.Text.RegularExpressions;

namespace Doorway.Client;

internal sealed partial class NewCommand : Verb
{
    private readonly Argument<string> name;

    public NewCommand()
        : base("new", "Write NAME.cs, a short working lock to start from.", "new my-lock") =>
        name = Operand("NAME", "Letters, digits and dashes. It may have a folder before it.");

    public override Task<int> Run(ParseResult args, Terminal terminal, CancellationToken interrupt)
    {
        var given = args.GetRequiredValue(name);
        var path = given.EndsWith(".cs", StringComparison.OrdinalIgnoreCase) ? given : $"{given}.cs";
        var protocol = Path.GetFileNameWithoutExtension(path);
        if (!ValidName().IsMatch(protocol))
            throw new BadInputException(
                $"'{protocol}' cannot name a protocol: begin with a letter, and use letters, digits and dashes, as in my-lock"
            );
        if (Path.Exists(path))
            throw new BadInputException($"{path} already exists; choose another name, or delete it first");

        // The suffix keeps a name such as "setup" or "enter" from clashing with the model's.
        var type = string.Concat(
            protocol.Split('-', '_').Where(word => word != "").Select(word => char.ToUpperInvariant(word[0]) + word[1..])
        );
        var text = TextFile
            .Embedded(typeof(NewCommand).Assembly, "my-lock.cs")!
            .Replace("MyLock", type.EndsWith("Lock", StringComparison.Ordinal) ? type : $"{type}Lock")
            .Replace("my-lock", protocol);
        using (var file = OutputFile.Open(path, "the protocol")!)
            file.Write(text);
        terminal.Out.WriteLine($"Wrote {path}. Try: doorway check {path}");
        return Task.FromResult(0);
    }

    [GeneratedRegex(@"^[A-Za-z][A-Za-z0-9_-]*\z")]
    private static partial Regex ValidName();
}
