namespace OrleansPso.Core.Methods.Guided.TrustRegions;

/// <summary>How a trust region's radius follows the ratio of a step's gain to the gain that the models expected.</summary>
internal static class RadiusRule
{
    public const double PayingRatio = 0.1;

    private const double GoodRatio = 0.7;
    private const double ExactWithin = 0.05;

    // The next radius, in lengths of the step.
    private const double AfterGood = 1.45;
    private const double AfterPaying = 1.2;
    private const double AfterFailed = 3;

    // The radius shrinks slowly, as a batch renews only a part of the model. These are for a usual one.
    private const double Shrinkage = 0.87;
    private const double LeastAfterFailed = 0.83;
    private const double LeastAfterPaying = 0.65;
    private const double Most = 1.7;

    // After this many failures the scale is wrong, as it is around a very good start. It then shrinks ever faster, up to this many batches' worth.
    private const int FailuresToHurry = 2;
    private const double MostHurry = 5;

    // A model that is exact can be believed at quite another scale.
    private const double LeastAfterExact = 0.2;
    private const double MostAfterExact = 4;

    /// <summary>The factor where the models saw no step worth taking.</summary>
    public const double WithoutStep = 0.7;

    /// <param name="ratio">Of the best step of a batch.</param>
    /// <param name="length">Its length, in radii.</param>
    /// <param name="news">How much the batch has brought, where 1 is a usual one.</param>
    /// <param name="failedBatches">How many in a row have had no step that paid, if that is a reason to hurry.</param>
    public static double Factor(double ratio, double length, double news, int failedBatches)
    {
        news = Math.Max(news, Math.Min(news * (failedBatches - FailuresToHurry), MostHurry));
        var (wanted, least) = ratio > PayingRatio
            ? (length * (ratio > GoodRatio ? AfterGood : AfterPaying), Math.Pow(LeastAfterPaying, news))
            : (Math.Min(1, AfterFailed * length) * Math.Pow(Shrinkage, news), Math.Pow(LeastAfterFailed, news));
        return Math.Abs(ratio - 1) < ExactWithin ? Math.Clamp(wanted, Math.Min(least, LeastAfterExact), MostAfterExact) : Math.Clamp(wanted, least, Most);
    }
}
