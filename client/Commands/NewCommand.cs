using System.Text.RegularExpressions;

namespace Doorway.Client;

internal sealed partial class NewCommand : Verb
{
    private static readonly string[] Libraries = ["Doorway.Model", "Doorway.Checker", "Doorway.Protocols"];

    private readonly Argument<string> name;
    private readonly Option<string?> template;

    public NewCommand()
        : base("new", "Write a short working protocol to start from.", "new my-lock")
    {
        name = Operand("NAME", "Letters, digits and dashes. It may have a folder before it.");
        template = Text(
            "--template",
            "lock|object|real|project",
            "NAME.cs with a lock, an object or a real lock on Redis, or a folder with a lock and its xunit tests. [default: lock]"
        );
    }

    private enum Template
    {
        Lock,
        Object,
        Real,
        Project,
    }

    public override Task<int> Run(ParseResult args, Terminal terminal, CancellationToken interrupt)
    {
        var kind = args.Choice<Template>(template) ?? Template.Lock;
        var given = Path.TrimEndingDirectorySeparator(args.GetRequiredValue(name));
        var stem = given.EndsWith(".cs", StringComparison.OrdinalIgnoreCase) ? given[..^".cs".Length] : given;
        var protocol = Path.GetFileName(stem);
        if (!ValidName().IsMatch(protocol))
            throw new BadInputException(
                $"'{protocol}' cannot name a protocol: begin with a letter, and use letters, digits and dashes, as in my-lock"
            );
        var path =
            kind == Template.Project ? stem
            : stem == given ? $"{stem}.cs"
            : given;
        if (Path.Exists(path))
            throw new BadInputException($"{path} already exists; choose another name, or delete it first");
        var sort = kind == Template.Object ? "Object" : "Lock";

        // The suffix keeps a name such as "setup" or "enter" from clashing with the model's.
        var type = string.Concat(
            protocol.Split('-', '_').Where(word => word != "").Select(word => char.ToUpperInvariant(word[0]) + word[1..])
        );
        type = type.EndsWith(sort, StringComparison.Ordinal) && type != sort ? type : type + sort;
        var sample = $"my-{sort.ToLowerInvariant()}";
        void Write(string resource, string to)
        {
            var text = TextFile.Embedded(typeof(NewCommand).Assembly, resource)!.Replace($"My{sort}", type).Replace(sample, protocol);
            using var file = OutputFile.Open(to, "the protocol")!;
            file.Write(text);
        }

        if (kind != Template.Project)
        {
            Write(kind == Template.Real ? "real.cs" : $"{sample}.cs", path);
            terminal.Out.WriteLine(
                kind == Template.Real
                    ? $"Wrote {path}. Start a Redis, as with redis-server, and try: doorway run {path}"
                    : $"Wrote {path}. Try: doorway check {path}"
            );
            return Task.FromResult(0);
        }

        CreateFolder(path);
        Write($"{sample}.cs", Path.Combine(path, $"{protocol}.cs"));
        Write("tests.cs", Path.Combine(path, $"{type}Tests.cs"));
        Write("project.csproj", Path.Combine(path, $"{protocol}.csproj"));
        CopyLibraries(Path.Combine(path, "lib"));
        terminal.Out.WriteLine($"Wrote the project {path}. Try: dotnet test {path}");
        return Task.FromResult(0);
    }

    // The packages are on no public feed, so a project takes the libraries with it, and builds where the tool is not installed.
    private static void CopyLibraries(string folder)
    {
        CreateFolder(folder);
        try
        {
            var files = Libraries.SelectMany(library => new[] { $"{library}.dll", $"{library}.xml" });
            foreach (var file in files.Where(file => File.Exists(Path.Combine(AppContext.BaseDirectory, file))))
                File.Copy(Path.Combine(AppContext.BaseDirectory, file), Path.Combine(folder, file));
        }
        catch (Exception thrown) when (thrown is IOException or UnauthorizedAccessException)
        {
            throw new BadInputException($"cannot copy the libraries to '{folder}': {thrown.Message}", thrown);
        }
    }

    private static void CreateFolder(string path)
    {
        try
        {
            Directory.CreateDirectory(path);
        }
        catch (Exception thrown) when (thrown is IOException or UnauthorizedAccessException)
        {
            throw new BadInputException($"cannot make the folder '{path}': {thrown.Message}", thrown);
        }
    }

    [GeneratedRegex(@"^[A-Za-z][A-Za-z0-9_-]*\z")]
    private static partial Regex ValidName();
}
