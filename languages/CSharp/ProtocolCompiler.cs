using System.Globalization;
using System.Text;
using Doorway.Protocols;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Emit;

namespace Doorway.Languages;

/// <summary>Compiles a file of protocol code and those that it includes, with no project.</summary>
internal static class ProtocolCompiler
{
    private const int MostErrors = 10;
    private static readonly string[] Usings =
    [
        "System",
        "System.Collections.Generic",
        "System.Collections.Immutable",
        "System.Linq",
        "System.Threading",
        "System.Threading.Tasks",
        "Doorway.Model",
    ];

    /// <summary>Without these symbols the compiler would drop the file's assertions.</summary>
    private static readonly CSharpParseOptions Language = new(preprocessorSymbols: ["DEBUG", "TRACE"]);

    /// <summary>Kept, so that a second compilation finds their symbols read.</summary>
    private static readonly MetadataReference[] References =
    [
        .. Directory
            .GetFiles(Path.GetDirectoryName(typeof(object).Assembly.Location)!, "System*.dll")
            .Where(file => !file.Contains(".Native", StringComparison.Ordinal))
            .Order(StringComparer.Ordinal)
            .Concat([typeof(Protocol).Assembly.Location, typeof(BuiltIn).Assembly.Location])
            .Select(file => MetadataReference.CreateFromFile(file)),
    ];

    /// <exception cref="BadInputException">It does not compile. The message has a line for each error.</exception>
    public static byte[] Compile(List<SourceFile> files, string assemblyName) =>
        SourceLimits.Within(files[0].Path, () => GuardWeaver.Weave(Emit(files, assemblyName)));

    private static byte[] Emit(List<SourceFile> files, string assemblyName)
    {
        var own = files.ConvertAll(file => SourceLimits.Parse(file.Code, file.Path, Language));
        var usings = Usings.Concat(MeansPlatformsTrace(own) ? ["Trace = System.Diagnostics.Trace"] : []);
        SyntaxTree[] trees =
        [
            .. own,
            CSharpSyntaxTree.ParseText(string.Concat(usings.Select(name => $"global using {name};")), Language, encoding: Encoding.UTF8),
        ];
        var options = new CSharpCompilationOptions(
            OutputKind.DynamicallyLinkedLibrary,
            optimizationLevel: OptimizationLevel.Release,
            nullableContextOptions: NullableContextOptions.Enable,
            concurrentBuild: false,
            deterministic: true
        ).WithSpecificDiagnosticOptions([KeyValuePair.Create("CS4014", ReportDiagnostic.Error)]);
        using var image = new MemoryStream();
        var result = CSharpCompilation
            .Create(assemblyName, trees, References, options)
            .Emit(
                image,
                manifestResources: files.Select(file => new ResourceDescription(
                    file.Name,
                    () => new MemoryStream(Encoding.UTF8.GetBytes(file.Text)),
                    isPublic: true
                )),
                options: new(debugInformationFormat: DebugInformationFormat.Embedded)
            );
        if (result.Success)
            return image.ToArray();
        var errors = result
            .Diagnostics.Where(diagnostic => diagnostic.Severity == DiagnosticSeverity.Error)
            .Select(error => (Error: error, File: Math.Max(0, own.IndexOf(error.Location.SourceTree!))))
            .OrderBy(each => (each.File, each.Error.Location.SourceSpan.Start))
            .Select(each => Describe(each.Error, files[each.File].Path))
            .ToList();
        throw new BadInputException(
            errors.Count > MostErrors ? [.. errors.Take(MostErrors), $"and {errors.Count - MostErrors} more"] : errors
        );
    }

    // The model has a Trace too, which would make Trace.Assert ambiguous.
    private static bool MeansPlatformsTrace(List<SyntaxTree> trees)
    {
        var mentions = trees
            .SelectMany(tree => tree.GetRoot().DescendantTokens())
            .Where(token => token is { ValueText: nameof(Trace), Parent: not LiteralExpressionSyntax })
            .ToList();
        return mentions.Count > 0
            && mentions.TrueForAll(token =>
                token.Parent?.Parent is MemberAccessExpressionSyntax { Name.Identifier.ValueText: not nameof(Trace.Load) }
            );
    }

    private static string Describe(Diagnostic error, string path)
    {
        var at = error.Location.GetLineSpan().StartLinePosition;
        return $"{path}({at.Line + 1},{at.Character + 1}): error {error.Id}: {error.GetMessage(CultureInfo.InvariantCulture)}";
    }
}
