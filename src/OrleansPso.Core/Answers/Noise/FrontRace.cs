namespace OrleansPso.Core.Answers.Noise;

/// <summary>Draws all entrants in turn, and chooses finalists that are spread along the front of their means.</summary>
internal sealed class FrontRace(List<Replicates> entrants, double finalDraws) : Race(entrants, finalDraws)
{
    public const int MostFinalists = 32;

    // With fewer, an interval says next to nothing.
    private const int FewestDrawsEach = 3;

    /// <summary>A larger budget goes both to more finalists and to more draws of each.</summary>
    public static int FinalistsFor(double finalDraws) => (int)Math.Clamp(Math.Min(finalDraws / FewestDrawsEach, 2 * Math.Sqrt(finalDraws)), 1, MostFinalists);

    public override List<double[]> Finalists()
    {
        var count = FinalistsFor(FinalDraws);
        var margin = FeasibleMargin / Math.Sqrt(FinalDraws / count);
        var front = FrontRanking.Layers(Entrants, margin).FirstOrDefault([Entrants[0]]);
        return FrontRanking.Spread(front, count).ConvertAll(finalist => finalist.Point);
    }

    protected override int ChooseEntrant() => LeastDrawn();
}
