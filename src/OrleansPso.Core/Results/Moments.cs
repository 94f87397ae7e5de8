using MathNet.Numerics.Distributions;

namespace OrleansPso.Core.Results;

/// <summary>The mean and scatter of some draws, updated as Welford does, so that equal draws have exactly their value as the mean.</summary>
/// <param name="Count">How many there are.</param>
/// <param name="Mean">Their mean.</param>
/// <param name="Squares">The sum of their squared distances from it.</param>
internal readonly record struct Moments(int Count, double Mean, double Squares)
{
    public static Moments Of(IEnumerable<double> draws) => draws.Aggregate(default(Moments), (moments, draw) => moments.With(draw));

    public static Moments Read(BinaryReader reader) => new(reader.ReadInt32(), reader.ReadDouble(), reader.ReadDouble());

    public void Write(BinaryWriter writer)
    {
        writer.Write(Count);
        writer.Write(Mean);
        writer.Write(Squares);
    }

    public Moments With(double draw)
    {
        // A penalty may be the largest number there is.
        var mean = double.IsFinite(draw - Mean) ? Mean + ((draw - Mean) / (Count + 1)) : Mean + (draw / (Count + 1)) - (Mean / (Count + 1));
        return new(Count + 1, mean, Squares + ((draw - Mean) * (draw - mean)));
    }

    /// <summary>What the true mean is below with this probability, by Student's t. It takes two draws.</summary>
    public double Quantile(double probability) =>
        Math.Clamp(Mean + (StudentT.InvCDF(0, 1, Count - 1, probability) * Math.Sqrt(Squares / (Count - 1) / Count)), double.MinValue, double.MaxValue);
}
