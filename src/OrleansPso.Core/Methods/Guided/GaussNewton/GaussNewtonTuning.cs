using OrleansPso.Core.Methods.Guided.TrustRegions;

namespace OrleansPso.Core.Methods.Guided.GaussNewton;

/// <summary>The tuned constants of a search on residuals. Lengths are in its first radii.</summary>
internal sealed record GaussNewtonTuning
{
    /// <summary>Where and how often it starts again. A model of the residuals holds further out than one of the value.</summary>
    public RestartTuning Restarts { get; init; } = new() { Reach = 1.8, HeadStartPerDimension = 100 };

    /// <summary>A step succeeds if it gains more than this share of what the model expected.</summary>
    public double SuccessRatio { get; init; } = 0.1;

    // Batches

    /// <summary>It learns after so many results, if it has as many particles.</summary>
    public int UsualBatch { get; init; } = 6;

    /// <summary>It scans from a basin whose value is within this factor of the best, since most parameters may be right there.</summary>
    public double Promising { get; init; } = 1.3;

    // Steps, and the points around them

    /// <summary>One in so many points of a batch is a step.</summary>
    public int PointsPerStep { get; init; } = 3;

    /// <summary>The most steps in a batch, besides the careful one.</summary>
    public int MostSteps { get; init; } = 6;

    /// <summary>Shorter steps differ from the full one by powers of this.</summary>
    public double Shorter { get; init; } = 0.5;

    /// <summary>Steps beyond the edge are solved within a radius that is a power of this.</summary>
    public double Longer { get; init; } = 1.8;

    /// <summary>How far the careful step stays inside the constraints, in lengths of the full one.</summary>
    public double Margin { get; init; } = 0.01;

    /// <summary>How far the other points lie apart at first.</summary>
    public double FirstSpacing { get; init; } = 0.1;

    /// <summary>The same while nothing changes the value.</summary>
    public double WideSpacing { get; init; } = 3;

    /// <summary>The same later, as a share of the full step.</summary>
    public double ShareOfStep { get; init; } = 0.06;

    /// <summary>The spacing keeps at least this share of itself in each batch.</summary>
    public double LeastSpacingFactor { get; init; } = 0.1;

    /// <summary>It stays so many deviations of the noise wide, so that slopes show.</summary>
    public double AboveNoise { get; init; } = 5;

    /// <summary>The widest spacing, as a share of a range. This reaches all of it.</summary>
    public double WidestShare { get; init; } = 0.7;

    // The model and the radius

    /// <summary>How many results the model is fitted to.</summary>
    public int SitesPerDimension { get; init; } = 5;

    /// <summary>And so many more.</summary>
    public int SpareSites { get; init; } = 6;

    /// <summary>Each site holds a vector of residuals, so beyond this many there are fewer for each dimension.</summary>
    public int ManySites { get; init; } = 128;

    /// <summary>How often the prior is revised with each batch.</summary>
    public int PriorUpdates { get; init; } = 2;

    /// <summary>The model's residuals curve, so a step is solved so many times, each from the last one's end, and follows a bent valley.</summary>
    public int GaussNewtonRounds { get; init; } = 2;

    /// <summary>And then so many times with that curvature too.</summary>
    public int NewtonRounds { get; init; } = 2;

    /// <summary>A step is good if it gains more than this share of what the model expected.</summary>
    public double GoodRatio { get; init; } = 0.7;

    /// <summary>The next radius after a good step, in lengths of the step.</summary>
    public double AfterGood { get; init; } = 2;

    /// <summary>The same after any other success.</summary>
    public double AfterSuccess { get; init; } = 1.2;

    /// <summary>The same after a failure.</summary>
    public double AfterFailed { get; init; } = 0.7;

    /// <summary>The radius keeps at least this share of itself in each batch.</summary>
    public double LeastShrinkage { get; init; } = 0.3;

    /// <summary>The first radius in a basin that a scan has found.</summary>
    public double RadiusAfterScan { get; init; } = 0.3;

    /// <summary>The objective is flat if no site differs from the centre by more than this share of the value.</summary>
    public double Unnoticeable { get; init; } = 1e-6;

    // The end of a descent

    /// <summary>A gain below this share of the value is only rounding.</summary>
    public double Rounding { get; init; } = 1e-11;

    /// <summary>An expected gain below this share leaves nothing worth polishing.</summary>
    public double Negligible { get; init; } = 1e-7;

    /// <summary>A tentative search leaves a gain below this share for later.</summary>
    public double Minor { get; init; } = 1e-5;

    /// <summary>It has converged when its points lie nearer together than this.</summary>
    public double LeastSpacing { get; init; } = 1e-11;

    /// <summary>Progress is judged over a window of so many results for each dimension.</summary>
    public double WindowPerDimension { get; init; } = 1.5;

    /// <summary>A window is at least so many rounds of its particles.</summary>
    public int WindowRounds { get; init; } = 2;

    /// <summary>No gain over so many windows is a stall.</summary>
    public int LongWindows { get; init; } = 3;

    /// <summary>A tentative search gives way if it gains less than this share of the value over those.</summary>
    public double Slow { get; init; } = 0.1;

    /// <summary>It gives way if it would take so many windows to catch up with the record.</summary>
    public double HopelessWindows { get; init; } = 2;

    /// <summary>It gives way after so many in any case.</summary>
    public int MostWindows { get; init; } = 40;

    // Scans

    /// <summary>How many results a scan takes.</summary>
    public int ScanPointsPerDimension { get; init; } = 4;

    /// <summary>How far it goes to either side.</summary>
    public double ScanReach { get; init; } = 10;

    /// <summary>Variables with at least this weight get equal shares of it. One may be nearly linear here, and not elsewhere in its range.</summary>
    public double ClearlyNonlinear { get; init; } = 0.25;

    /// <summary>A point is worth a descent of its own if it gains this share of the value.</summary>
    public double LeastScanGain { get; init; } = 1e-3;
}
