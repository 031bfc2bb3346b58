using System.Text.RegularExpressions;
using Doorway.Silo;

namespace Doorway.Client.Tests;

[Collection(Lanes.Others)]
public sealed class TelemetryTests
{
    [Theory]
    [InlineData(null, "", "", "")]
    [InlineData(null, "EXPORTER_OTLP_ENDPOINT=x", "traces metrics logs", "")]
    [InlineData(null, "EXPORTER_OTLP_TRACES_ENDPOINT=x", "traces", "")]
    [InlineData(null, "EXPORTER_OTLP_ENDPOINT=x METRICS_EXPORTER=none", "traces logs", "")]
    [InlineData(null, "TRACES_EXPORTER=console,OTLP METRICS_EXPORTER=prometheus LOGS_EXPORTER=console", "traces", "traces logs")]
    [InlineData(null, "EXPORTER_OTLP_ENDPOINT=x SDK_DISABLED=TRUE", "", "")]
    [InlineData("console", "EXPORTER_OTLP_ENDPOINT=x LOGS_EXPORTER=none", "", "traces metrics")]
    [InlineData("none", "TRACES_EXPORTER=otlp", "", "")]
    public void Each_signal_goes_where_the_flag_and_the_variables_say(string? flag, string variables, string otlp, string console)
    {
        var settings = new TelemetrySettings(
            flag is null ? null : Names.Parse<Telemetry>(flag, ""),
            variables
                .Split(' ', StringSplitOptions.RemoveEmptyEntries)
                .Select(each => each.Split('='))
                .ToDictionary(pair => $"OTEL_{pair[0]}", pair => (string?)pair[1])
        );
        string Signals(Telemetry target) => string.Join(' ', settings.SignalsFor(target).Select(signal => signal.Name()));
        Assert.Equal((otlp, console), (Signals(Telemetry.Otlp), Signals(Telemetry.Console)));
    }

    [Soak]
    [Fact]
    public async Task Bad_values_are_named_and_ignored_and_every_silo_of_a_process_logs()
    {
        (string Name, string Value)[] bad =
        [
            ("OTEL_METRIC_EXPORT_INTERVAL", "0"),
            ("OTEL_EXPORTER_OTLP_HEADERS", "s3cret"),
            ("OTEL_TRACES_EXPORTER", "zipkin"),
        ];
        var outcome = await Tool.Run(
            "run bakery --instances 3 --duration 3s --json",
            null,
            [.. bad, ("OTEL_LOGS_EXPORTER", "console"), ("OTEL_METRICS_EXPORTER", "console")]
        );
        Assert.True(outcome.Status == 0 && outcome.Verdict("exclusion") == "holds", outcome.ToString());
        Assert.All(bad, variable => Assert.Contains($"{variable.Name} has a value that OpenTelemetry cannot use", outcome.Error));
        Assert.DoesNotContain("s3cret", outcome.Error);
        Assert.Contains("doorway.operations", outcome.Error);
        Assert.Equal(
            3,
            Regex.Matches(outcome.Error, @"Run (\w{8})\|\w+ of bakery ends").Select(match => match.Groups[1].Value).Distinct().Count()
        );
    }

    [Long]
    [Fact]
    public async Task Isolated_silos_with_instances_lose_none_and_count_a_crash_its_register_the_fault_and_the_verdict()
    {
        Needs.Linux();
        var outcome = await Tool.Run(
            "run bakery --isolate --silos 2 --instances 2 --placement spread --inject kill-silo:1@300ms --duration 1s --telemetry console"
        );
        long Sum(string metric) =>
            Regex
                .Matches(
                    outcome.Out.Split("Metric Name: ").Last(block => block.StartsWith($"{metric},", StringComparison.Ordinal)),
                    @"Value: (\d+)"
                )
                .Sum(match => long.Parse(match.Groups[1].Value));
        Assert.True(outcome.Status == 3, outcome.ToString());
        Assert.Equal((3, 1, 1), (Sum("doorway.crashes"), Sum("doorway.injected_faults"), Sum("doorway.verdicts")));
        Assert.True(Sum("doorway.lost_registers") > 0 && Sum("doorway.accesses") > 0);
    }
}
