using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;

namespace Doorway.Model;

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    WriteIndented = true,
    Converters = [typeof(KebabCase<Verdict>), typeof(KebabCase<Basis>)]
)]
[JsonSerializable(typeof(Report))]
internal sealed partial class ReportJson : JsonSerializerContext
{
    /// <summary>The same style, for any type that holds reports.</summary>
    public static JsonSerializerOptions ForAnyType(bool indented) =>
        new(Default.Options) { WriteIndented = indented, TypeInfoResolver = new DefaultJsonTypeInfoResolver() };
}
