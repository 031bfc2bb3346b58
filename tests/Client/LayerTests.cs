using System.Text.RegularExpressions;

namespace Doorway.Client.Tests;

/// <summary>The code has the shape that docs/architecture.md gives it.</summary>
[Collection(Lanes.Others)]
public partial class LayerTests
{
    private static readonly List<string> Layers =
    [
        .. Row().Matches(File.ReadAllText(Repository.Path("docs/architecture.md"))).Select(row => row.Groups[1].Value),
    ];

    private static readonly Lazy<SourceGraph> Graph = new(() => new(Layers.Select(folder => folder.Split('/')[0]).Distinct()));

    [Long]
    [Fact]
    public void The_page_lists_every_folder_once() => Assert.Equal(Graph.Value.Folders.Order(), Layers.Order());

    [Long]
    [Fact]
    public void A_folder_uses_only_those_listed_before_it()
    {
        Assert.Contains(Graph.Value.Uses, use => use is { From: "checker/Tables", To: "model/Declarations", Type: "Automaton" });
        var upwards = Spelled(Graph.Value.Uses.Where(use => Layers.IndexOf(use.To) > Layers.IndexOf(use.From)));
        Assert.True(upwards == "", upwards);
    }

    [Long]
    [Fact]
    public void The_engines_know_of_CSharp_only_what_their_public_methods_take()
    {
        var uses = Graph.Value.Uses.Where(use =>
            use.From.Split('/')[0] is "checker" or "grains" && use.To.StartsWith("model/CSharp", StringComparison.Ordinal)
        );
        Assert.Equal(["Protocol", "ProtocolClass"], uses.Select(use => use.Type).Distinct().Order());
        Assert.Equal(
            ["DoorwayClient.cs", "Exhaustive.cs", "FenceFinder.cs", "Replayer.cs", "SiloBuilding.cs", "Simulator.cs"],
            uses.Select(use => use.File).Distinct().Order()
        );
    }

    [Fact]
    public void Few_files_outside_their_folders_and_the_output_know_of_store_buffers()
    {
        string[] excused = ["StoreBuffers", "Traces", "Reports", "Describing", "Output", "Pages"];
        var files = Layers
            .Where(folder => !excused.Contains(Path.GetFileName(folder)))
            .SelectMany(folder => Directory.EnumerateFiles(Repository.Path(folder), "*.cs"))
            .Where(file => StoreBufferWord().IsMatch(File.ReadAllText(file)))
            .Select(Path.GetFileName)
            .ToList();
        Assert.Contains("Media.cs", files);
        Assert.True(files.Count <= 10, string.Join(", ", files));
    }

    [Long]
    [Fact]
    public async Task Checking_a_file_loads_no_silo_and_no_web_application()
    {
        Needs.Linux();
        using var tool = new Tool($"check {Repository.Path("examples/szymanski.cs")} -n 8 --threads 1");
        await tool.Prints("depth");
        var loaded = File.ReadAllText($"/proc/{tool.Id}/maps");
        Assert.Contains("Doorway.Languages.dll", loaded);
        Assert.All(["Doorway.Silo.dll", "Doorway.Dashboard.dll", "Doorway.Experiments.dll"], name => Assert.DoesNotContain(name, loaded));
    }

    private static string Spelled(IEnumerable<TypeUse> uses) =>
        string.Join('\n', uses.Select(use => $"{use.From}/{use.File} uses {use.Type} of {use.To}"));

    [GeneratedRegex(@"^\| `([a-z]+(?:/\w+)*)/` \|", RegexOptions.Multiline)]
    private static partial Regex Row();

    [GeneratedRegex(@"store.?buffer|buffered|weak.?memory|MemoryModel|\b[tp]so\b|EventKind\.Flush|\bFlush,", RegexOptions.IgnoreCase)]
    private static partial Regex StoreBufferWord();
}
