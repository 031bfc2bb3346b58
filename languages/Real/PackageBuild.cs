using System.ComponentModel;
using System.Diagnostics;
using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace Doorway.Languages;

/// <summary>Builds one file of real code with the .NET SDK, which fetches its packages. The result is kept by the file's content.</summary>
internal static partial class PackageBuild
{
    private const string AssemblyName = "real-code";
    private const int MostErrors = 10;
    private const string OrleansPackage = "Microsoft.Orleans.Server";

    /// <summary>Told when a build begins, as the first takes a while.</summary>
    public static Action<string>? OnBuild { get; set; }

    /// <summary>Whether a source is for the SDK: it has a directive, or a class that derives from one for real code.</summary>
    public static bool IsFor(string source) => Directive().IsMatch(SourceFiles.Include().Replace(source, "")) || RealBase().IsMatch(source);

    /// <summary>The assembly, with those of its packages beside it.</summary>
    /// <exception cref="BadInputException">There is no SDK, a package is not found, or the file does not compile.</exception>
    public static string Of(string source, string path)
    {
        var project = ProjectFor(source, path);
        var key = Digest.Of(
            $"{typeof(Protocol).Module.ModuleVersionId} {typeof(PackageBuild).Module.ModuleVersionId}\n{Path.GetFileName(path)}\n{source}",
            digits: 32
        );
        var name = $"{AssemblyName}-{key[..12]}";
        var folder = Path.Combine(CompileCache.WritableFolder(), key);
        var built = Path.Combine(folder, $"{name}.dll");
        if (File.Exists(built))
            return built;
        OnBuild?.Invoke($"building {path}");
        var scratch = Directory.CreateDirectory($"{folder}.{Guid.NewGuid():N}");
        try
        {
            string In(string file) => Path.Combine(scratch.FullName, file);
            project.Save(In($"{name}.csproj"));
            File.WriteAllText(In("source.txt"), source);

            // The directives become empty lines, so that each line keeps its number.
            File.WriteAllText(In("code.cs"), $"#line 1 \"{Path.GetFileName(path)}\"\n{Directive().Replace(source, "")}");
            Publish(scratch.FullName, $"{name}.csproj", path);
            Keep(In("out"), folder, built);
            return built;
        }
        finally
        {
            scratch.Delete(recursive: true);
        }
    }

    private static XElement ProjectFor(string source, string path)
    {
        var packages = new Dictionary<string, string>(StringComparer.OrdinalIgnoreCase);
        foreach (Match directive in Directive().Matches(source))
        {
            var place = $"{path}({source.AsSpan(0, directive.Index).Count('\n') + 1})";
            if (directive.Groups["kind"].Value != "package")
                throw new BadInputException(
                    $"{place}: only #:package lines are taken; for anything more, build a project and give Doorway its .dll"
                );
            if (Package().Match(directive.Groups["rest"].Value.Trim()) is not { Success: true } package)
                throw new BadInputException($"{place}: name a package with its exact version, as in #:package DistributedLock.Redis@1.1.1");
            if (!packages.TryAdd(package.Groups["name"].Value, package.Groups["version"].Value))
                throw new BadInputException($"{place}: the package {package.Groups["name"].Value} is named twice");
        }

        // Grains need the code that Orleans generates, and it must be that of the tool's own version.
        var hasGrains = GrainMention().IsMatch(source);
        if (hasGrains)
            packages[OrleansPackage] = OrleansVersion();
        string[] usings = ["System.Collections.Immutable", "Doorway.Model", .. hasGrains ? ["Doorway.Grains"] : Array.Empty<string>()];
        static XElement Item(string kind, string include, params object[] more) => new(kind, new XAttribute("Include", include), more);
        return new(
            "Project",
            new XAttribute("Sdk", "Microsoft.NET.Sdk"),
            new XElement(
                "PropertyGroup",
                new XElement("TargetFramework", $"net{Environment.Version.Major}.0"),
                new XElement("Nullable", "enable"),
                new XElement("ImplicitUsings", "enable"),
                new XElement("EnableDynamicLoading", "true"),
                new XElement("DebugType", "embedded"),
                new XElement("SatelliteResourceLanguages", "en"),
                new XElement("NuGetAudit", "false"),
                new XElement("WarningsAsErrors", "CS4014"),
                new XElement("RestoreRootConfigDirectory", Escaped(Path.GetDirectoryName(Path.GetFullPath(path))!))
            ),
            new XElement(
                "ItemGroup",
                // Without brackets NuGet would take the next version in silence, and another lock would be judged than the one that is named.
                packages.Select(each => Item("PackageReference", each.Key, new XAttribute("Version", $"[{each.Value}]"))),
                usings.Select(name => Item("Using", name)),
                usings
                    .Where(name => name.StartsWith("Doorway.", StringComparison.Ordinal))
                    .Select(name =>
                        Item(
                            "Reference",
                            Escaped(Path.Combine(AppContext.BaseDirectory, $"{name}.dll")),
                            new XAttribute("Private", "false")
                        )
                    ),
                Item("EmbeddedResource", "source.txt", new XAttribute("LogicalName", Escaped(Path.GetFileName(path))))
            )
        );
    }

    private static string OrleansVersion() =>
        FileVersionInfo
            .GetVersionInfo(Path.Combine(AppContext.BaseDirectory, "Orleans.Core.Abstractions.dll"))
            .ProductVersion!.Split('+', ' ')[0]
            .TrimEnd('.');

    private static string Escaped(string text) =>
        string.Concat(text.Select(letter => "%$@';?*".Contains(letter) ? $"%{(int)letter:x2}" : $"{letter}"));

    private static void Publish(string folder, string project, string path)
    {
        string[] arguments =
        [
            "publish",
            project,
            "--output=out",
            "--nologo",
            "--verbosity=quiet",
            "--tl:off",
            // Nothing may outlive the build, and no file above the cache may have a say in it.
            "--disable-build-servers",
            "-p:ImportDirectoryBuildProps=false",
            "-p:ImportDirectoryBuildTargets=false",
            "-p:ImportDirectoryPackagesProps=false",
            "-p:RunAnalyzers=false",
        ];
        var start = new ProcessStartInfo(DotnetHost.Path, arguments)
        {
            WorkingDirectory = folder,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        start.Environment["DOTNET_CLI_UI_LANGUAGE"] = "en";
        start.Environment.TryAdd("DOTNET_CLI_TELEMETRY_OPTOUT", "1");
        try
        {
            using var sdk = Process.Start(start)!;
            var errors = sdk.StandardError.ReadToEndAsync();
            var output = sdk.StandardOutput.ReadToEnd();
            sdk.WaitForExit();
            if (sdk.ExitCode != 0)
                throw Explain(output + errors.Result, path);
        }
        catch (Win32Exception thrown)
        {
            throw new BadInputException($"{path} is built with the .NET SDK, and dotnet cannot be started: {thrown.Message}", thrown);
        }
    }

    private static BadInputException Explain(string output, string path)
    {
        string Line(Match error) =>
            error.Groups["at"].Success ? $"{path}{error.Groups["at"]}: error {error.Groups["code"]}: {error.Groups["text"]}"
            : error.Groups["code"].Value is "NU1101" or "NU1102" or "NU1103"
                ? $"{path}: a package was not found: {error.Groups["text"].Value.TrimEnd('.')}; check its #:package line"
            : $"{path}: error {error.Groups["code"]}: {error.Groups["text"]}";
        var errors = Error()
            .Matches(output)
            .DistinctBy(error =>
                (
                    error.Groups["at"].Value,
                    error.Groups["code"].Value.StartsWith("NU", StringComparison.Ordinal) ? error.Groups["code"].Value : error.Value
                )
            )
            .Select(Line)
            .Distinct()
            .ToList();
        return errors.Count == 0
            ? new(
                $"{path} is built with the .NET SDK {Environment.Version.Major}, which failed or is not installed: {output.ReplaceLineEndings(" ").Trim()}"
            )
            : new(errors.Count > MostErrors ? [.. errors.Take(MostErrors), $"and {errors.Count - MostErrors} more"] : errors);
    }

    // By one move, so that a tool running at the same time never sees half a folder.
    private static void Keep(string output, string folder, string built)
    {
        try
        {
            if (Directory.Exists(folder) && !File.Exists(built))
                Directory.Delete(folder, recursive: true);
            Directory.Move(output, folder);
        }
        catch (IOException) when (File.Exists(built))
        {
            // That tool has built the same.
        }
    }

    [GeneratedRegex(@"^[ \t]*#:[ \t]*(?<kind>\w*)(?<rest>.*)$", RegexOptions.Multiline)]
    private static partial Regex Directive();

    [GeneratedRegex(@"^(?<name>[\w.-]+)\s*@\s*(?<version>\d[\w.+-]*)\s*(//.*)?\z")]
    private static partial Regex Package();

    [GeneratedRegex(@"\bRealSetup\s+\w+\s*\)")]
    private static partial Regex RealBase();

    [GeneratedRegex(@"\bIGrain|\bGrains\s*\(|\busing\s+Orleans\b")]
    private static partial Regex GrainMention();

    [GeneratedRegex(
        @"(\.cs(?<at>\(\d+,\d+\)))?\s*: error (?<code>\w+): (?<text>.*?)( \[[^\[\]]*\.csproj\])?\r?$",
        RegexOptions.Multiline | RegexOptions.IgnoreCase
    )]
    private static partial Regex Error();
}
