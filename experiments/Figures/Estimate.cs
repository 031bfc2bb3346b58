using System.Text.Json.Serialization;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace Doorway.Experiments;

/// <summary>The mean of a figure over some runs and, if there are several, its 95% confidence interval by Student's t.</summary>
internal sealed record Estimate(double Mean, double? Low, double? High, int Runs)
{
    private const double Confidence = 0.95;

    [JsonIgnore]
    public double Deviation { get; private init; }

    [JsonIgnore]
    public bool HasInterval => Runs > 1;

    /// <summary>Null if any run lacks the figure. A mean of only those that recovered, for one, would flatter the protocol.</summary>
    public static Estimate? Of(Figure figure, IEnumerable<Report> runs) =>
        runs.Select(figure.Of).ToList() is [_, ..] values && !values.Contains(null) ? Of(values.ConvertAll(value => value!.Value)) : null;

    public static Estimate Of(List<double> values)
    {
        if (values is [var only])
            return new(only, null, null, 1);
        var (mean, deviation) = values.MeanStandardDeviation();
        var margin = Quantile((1 + Confidence) / 2, values.Count - 1) * deviation / Math.Sqrt(values.Count);

        // No figure is ever negative.
        return new(mean, Math.Max(0, mean - margin), mean + margin, values.Count) { Deviation = deviation };
    }

    /// <summary>False also if either has no interval.</summary>
    public bool IsApartFrom(Estimate other) => Low > other.High || other.Low > High;

    /// <summary>Whether chance would put this mean so far to its side of the other in less than a share <paramref name="risk"/> of tries.</summary>
    public bool DiffersFrom(Estimate other, double risk)
    {
        var freedom = Runs + other.Runs - 2;
        var pooled = ((Runs - 1) * Deviation * Deviation + (other.Runs - 1) * other.Deviation * other.Deviation) / freedom;
        return Math.Abs(Mean - other.Mean) > Quantile(1 - risk, freedom) * Math.Sqrt(pooled * (1.0 / Runs + 1.0 / other.Runs));
    }

    /// <summary>Such as "120 ± 4.5".</summary>
    public override string ToString() => High > Mean ? $"{Figure.Digits(Mean)} ± {Figure.Digits(High.Value - Mean)}" : Figure.Digits(Mean);

    private static double Quantile(double share, int freedom) => StudentT.InvCDF(0, 1, freedom, share);
}
