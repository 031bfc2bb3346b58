namespace Doorway.PlusCal.Tests;

/// <summary>Modules whose translations are written by hand, and edits of the examples.</summary>
internal sealed class Modules : IDisposable
{
    public static readonly string Examples = Repository.Path("examples/pluscal");

    /// <summary>Small modules on which a wrong answer is easy to give.</summary>
    public static readonly string Cases = Repository.Path("tests/PlusCal/Data/modules/faults");

    public Scratch Folder { get; } = new();

    /// <summary>The body begins on line 4. Returns the path.</summary>
    public string Write(string body, string config = "SPECIFICATION Spec")
    {
        File.WriteAllText(Folder["M.cfg"], config);
        File.WriteAllText(
            Folder["M.tla"],
            $"---- MODULE M ----\nEXTENDS Integers, Sequences, FiniteSets, TLC, Functions, FiniteSetsExt, SequencesExt\n\\* BEGIN TRANSLATION\n{body}\n\\* END TRANSLATION\n====\n"
        );
        return Folder["M.tla"];
    }

    /// <summary>A module with no algorithm. The body begins on line 3.</summary>
    public string WritePlain(string body, string config, string name = "M")
    {
        File.WriteAllText(Folder[$"{name}.cfg"], config);
        File.WriteAllText(Folder[$"{name}.tla"], $"---- MODULE {name} ----\nEXTENDS Integers, Sequences, FiniteSets, TLC\n{body}\n====\n");
        return Folder[$"{name}.tla"];
    }

    /// <summary>A module that adds definitions to one of the small cases.</summary>
    public string Extend(string module, string body, string config)
    {
        File.Copy($"{Cases}/{module}.tla", Folder[$"{module}.tla"], overwrite: true);
        var path = WritePlain(body, config);
        File.WriteAllText(path, File.ReadAllText(path).Replace("EXTENDS ", $"EXTENDS {module}, "));
        return path;
    }

    public string Edit(string example, Func<string, string> edit, string? config = null)
    {
        foreach (var file in Directory.GetFiles(Examples))
            File.Copy(file, Folder[Path.GetFileName(file)], overwrite: true);
        var path = Folder[$"{example}.tla"];
        File.WriteAllText(path, edit(File.ReadAllText(path)));
        if (config is not null)
            File.WriteAllText(Folder[$"{example}.cfg"], config);
        return path;
    }

    /// <summary>Also checks that the trace of a violation replays to the same.</summary>
    public async Task<Finished> Judge(string arguments)
    {
        var outcome = await Cli.Run($"{arguments} --json --trace {Folder["t.jsonl"]}");
        Assert.True(outcome.Out != "", outcome.ToString());
        if (outcome.Status == 1)
        {
            var replay = await Cli.Run($"replay {Folder["t.jsonl"]} --json");
            Assert.True(replay.Status == 1, replay.ToString());
            Assert.Equal((string?)outcome.Json["violation"]!["message"], (string?)replay.Json["violation"]!["message"]);
        }

        return outcome;
    }

    public void Dispose() => Folder.Dispose();
}
