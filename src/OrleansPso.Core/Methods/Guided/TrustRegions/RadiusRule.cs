namespace OrleansPso.Core.Methods.Guided.TrustRegions;

/// <summary>How a trust region's radius follows the ratio of a step's gain to the gain that the models expected.</summary>
internal static class RadiusRule
{
    /// <param name="tuning">The search's constants.</param>
    /// <param name="ratio">Of the best step of a batch.</param>
    /// <param name="length">Its length, in radii.</param>
    /// <param name="news">How much the batch has brought, where 1 is a usual one.</param>
    /// <param name="failedBatches">How many in a row have had no step that succeeded, if that is a reason to hurry.</param>
    public static double Factor(TrustRegionTuning tuning, double ratio, double length, double news, int failedBatches)
    {
        news = Math.Max(news, Math.Min(news * (failedBatches - tuning.FailuresToHurry), tuning.MostHurry));
        if (ratio > tuning.SuccessRatio)
        {
            var wanted = length * (ratio > tuning.GoodRatio ? tuning.AfterGood : tuning.AfterSuccess);
            var least = Math.Pow(tuning.LeastAfterSuccess, news);
            var isExact = Math.Abs(ratio - 1) < tuning.ExactWithin;
            return isExact
                ? Math.Clamp(wanted, Math.Min(least, tuning.LeastAfterExact), tuning.MostAfterExact)
                : Math.Clamp(wanted, least, tuning.MostGrowth);
        }

        var shrunk = Math.Min(1, tuning.AfterFailed * length) * Math.Pow(tuning.Shrinkage, news);
        return Math.Clamp(shrunk, Math.Pow(tuning.LeastAfterFailed, news), tuning.MostGrowth);
    }
}
