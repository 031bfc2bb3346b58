using System.Globalization;
using System.Text;
using Doorway.Protocols;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Emit;

namespace Doorway.Silo;

/// <summary>Compiles one file of protocol code, with no project.</summary>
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

    /// <exception cref="BadInputException">It does not compile. The message has a line for each error.</exception>
    public static byte[] Compile(string source, string path, string assemblyName)
    {
        // Only the file's name goes into the assembly, so the same text gives the same bytes on every silo.
        SyntaxTree[] trees =
        [
            CSharpSyntaxTree.ParseText(source, path: Path.GetFileName(path), encoding: Encoding.UTF8),
            CSharpSyntaxTree.ParseText(string.Concat(Usings.Select(name => $"global using {name};")), encoding: Encoding.UTF8),
        ];
        var references = Directory
            .GetFiles(Path.GetDirectoryName(typeof(object).Assembly.Location)!, "System*.dll")
            .Where(file => !file.Contains(".Native", StringComparison.Ordinal))
            .Order(StringComparer.Ordinal)
            .Concat([typeof(Protocol).Assembly.Location, typeof(BuiltIn).Assembly.Location])
            .Select(file => MetadataReference.CreateFromFile(file));
        var options = new CSharpCompilationOptions(
            OutputKind.DynamicallyLinkedLibrary,
            optimizationLevel: OptimizationLevel.Release,
            nullableContextOptions: NullableContextOptions.Enable,
            deterministic: true
        ).WithSpecificDiagnosticOptions([KeyValuePair.Create("CS4014", ReportDiagnostic.Error)]);
        using var image = new MemoryStream();
        var result = CSharpCompilation
            .Create(assemblyName, trees, references, options)
            .Emit(
                image,
                manifestResources: [new(Path.GetFileName(path), () => new MemoryStream(Encoding.UTF8.GetBytes(source)), isPublic: true)],
                options: new(debugInformationFormat: DebugInformationFormat.Embedded)
            );
        if (result.Success)
            return image.ToArray();
        var errors = result
            .Diagnostics.Where(diagnostic => diagnostic.Severity == DiagnosticSeverity.Error)
            .OrderBy(error => error.Location.SourceSpan.Start)
            .Select(error => Describe(error, path))
            .ToList();
        throw new BadInputException(
            errors.Count > MostErrors ? [.. errors.Take(MostErrors), $"and {errors.Count - MostErrors} more"] : errors
        );
    }

    private static string Describe(Diagnostic error, string path)
    {
        var at = error.Location.GetLineSpan().StartLinePosition;
        return $"{path}({at.Line + 1},{at.Character + 1}): error {error.Id}: {error.GetMessage(CultureInfo.InvariantCulture)}";
    }
}
