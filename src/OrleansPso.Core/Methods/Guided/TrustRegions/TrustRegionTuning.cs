using OrleansPso.Core.Methods.Guided.Surrogates;

namespace OrleansPso.Core.Methods.Guided.TrustRegions;

/// <summary>The tuned constants of a trust region on the value. Lengths are in its radii.</summary>
internal sealed record TrustRegionTuning
{
    /// <summary>Where and how often it starts again.</summary>
    public RestartTuning Restarts { get; init; } = new();

    /// <summary>How its surrogate is fitted.</summary>
    public SurrogateStyle Surrogate { get; init; } = SurrogateStyle.Central;

    // Batches and steps

    /// <summary>It refits after so many results, if it has as many particles.</summary>
    public int UsualBatch { get; init; } = 8;

    /// <summary>Or after this share of its particles' results, if that is more, so that a slow evaluation holds nothing up.</summary>
    public double BatchShare { get; init; } = 0.1;

    /// <summary>The fewest results in a batch, which has a step and other points.</summary>
    public int SmallestBatch { get; init; } = 3;

    /// <summary>The share of a batch that are steps.</summary>
    public double StepShare { get; init; } = 0.2;

    /// <summary>The most steps in a batch, besides the careful one.</summary>
    public int MostSteps { get; init; } = 6;

    /// <summary>Shorter steps differ from the full one by powers of this.</summary>
    public double Shorter { get; init; } = 0.5;

    /// <summary>Steps beyond the edge are solved within a radius that is a power of this.</summary>
    public double Longer { get; init; } = 2.4;

    /// <summary>A full step that ends inside the region is continued by powers of this.</summary>
    public double Onward { get; init; } = 1.7;

    /// <summary>The other points are for the region to come: they surround the place this far along the full step.</summary>
    public double Anticipation { get; init; } = 0.7;

    /// <summary>How many of the nearest known results those points keep away from.</summary>
    public int NeighborsPerDimension { get; init; } = 3;

    /// <summary>Variables are on very different scales if the largest effect of one is so many times the median.</summary>
    public double Uneven { get; init; } = 10;

    // Learning

    /// <summary>A batch of so many results counts as one unit of news, by which the region's changes are scaled.</summary>
    public double NewsPerDimension { get; init; } = 0.6;

    /// <summary>The most units that a batch counts for.</summary>
    public double MostNews { get; init; } = 2;

    /// <summary>The other points suit the shape that the region will have so many batches on.</summary>
    public double BatchesAhead { get; init; } = 2;

    /// <summary>Other searches' results are used within this distance.</summary>
    public double SharedReach { get; init; } = 2;

    /// <summary>So many first models are fitted several times, so that the kernel's weights catch up with an objective that is simple.</summary>
    public int EarlyModels { get; init; } = 4;

    /// <summary>How many times.</summary>
    public int EarlyFits { get; init; } = 6;

    /// <summary>The careful step's margin shrinks by this factor if it was feasible, and grows if not.</summary>
    public double MarginFactor { get; init; } = 10;

    /// <summary>The least margin.</summary>
    public double LeastMargin { get; init; } = 1e-12;

    /// <summary>The largest margin.</summary>
    public double MostMargin { get; init; } = 0.1;

    // The radius

    /// <summary>A step succeeds if it gains more than this share of what the models expected.</summary>
    public double SuccessRatio { get; init; } = 0.1;

    /// <summary>It is good if it gains more than this share.</summary>
    public double GoodRatio { get; init; } = 0.7;

    /// <summary>The models are exact if the share is this near to 1.</summary>
    public double ExactWithin { get; init; } = 0.05;

    /// <summary>The next radius after a good step, in lengths of the step.</summary>
    public double AfterGood { get; init; } = 1.45;

    /// <summary>The same after any other success.</summary>
    public double AfterSuccess { get; init; } = 1.2;

    /// <summary>After a failure, the radius is at most so many lengths of the step.</summary>
    public double AfterFailed { get; init; } = 3;

    /// <summary>And it shrinks by this for each unit of news: slowly, as a batch renews only a part of the model.</summary>
    public double Shrinkage { get; init; } = 0.87;

    /// <summary>The least factor for the radius after a failure, for each unit of news.</summary>
    public double LeastAfterFailed { get; init; } = 0.83;

    /// <summary>The same after a success.</summary>
    public double LeastAfterSuccess { get; init; } = 0.65;

    /// <summary>The largest factor for the radius.</summary>
    public double MostGrowth { get; init; } = 1.7;

    /// <summary>After so many failures around a good start the scale is wrong, and the radius shrinks ever faster.</summary>
    public int FailuresToHurry { get; init; } = 2;

    /// <summary>Up to so many units of news at once.</summary>
    public double MostHurry { get; init; } = 5;

    /// <summary>The least factor if the models are exact, and can be believed at quite another scale.</summary>
    public double LeastAfterExact { get; init; } = 0.2;

    /// <summary>The largest factor then.</summary>
    public double MostAfterExact { get; init; } = 4;

    /// <summary>The factor where the models saw no step worth taking.</summary>
    public double WithoutStep { get; init; } = 0.7;

    // The shape

    /// <summary>The share of the way to a round valley that one unit of news goes.</summary>
    public double ReshapingRate { get; init; } = 0.1;

    /// <summary>The most by which a batch changes the logarithm of an axis.</summary>
    public double LargestChange { get; init; } = 0.5;

    /// <summary>A curvature below this share of the slope, divided among the axes, says nothing.</summary>
    public double LeastCurvature { get; init; } = 0.5;

    /// <summary>The largest radius, as a share of a range.</summary>
    public double WidestShare { get; init; } = 1.5;

    // The end

    /// <summary>A gain below this share of the value is only rounding.</summary>
    public double Rounding { get; init; } = 1e-13;

    /// <summary>An expected gain below this share leaves nothing worth polishing.</summary>
    public double Negligible { get; init; } = 1e-7;

    /// <summary>The region has collapsed when its radii are below this share of the coordinates.</summary>
    public double Resolution { get; init; } = 1e-11;

    /// <summary>With a radius below this share of a whole number's step, the points around the centre no longer differ in it.</summary>
    public double LeastSpacing { get; init; } = 0.5;

    /// <summary>Progress is judged over a window of so many results for each dimension.</summary>
    public int WindowPerDimension { get; init; } = 6;

    /// <summary>A window is at least so many rounds of its particles.</summary>
    public int WindowRounds { get; init; } = 2;

    /// <summary>And at least so many batches.</summary>
    public int WindowBatches { get; init; } = 8;

    /// <summary>It gives way if it would take so many windows to catch up with the record.</summary>
    public int HopelessWindows { get; init; } = 6;

    /// <summary>The merit may go round in circles, so the best result too must improve within so many.</summary>
    public int WindowsWithoutBest { get; init; } = 4;

    /// <summary>One that takes so many is crawling along a ridge, which CMA-ES follows better.</summary>
    public int MostWindows { get; init; } = 30;

    /// <summary>A batch is at an edge if this share of it has failed, or has missed a yes-or-no constraint.</summary>
    public double EdgeShare { get; init; } = 0.3;

    /// <summary>It gives way after so many of those in a row.</summary>
    public int BatchesAtEdge { get; init; } = 5;

    // Small dips

    /// <summary>In a dip, the models put the first results at least so many times too high.</summary>
    public double LeastExaggeration { get; init; } = 20;

    /// <summary>And so many times for each radius of their distance, which tells a dip from the tip of a cone.</summary>
    public double LeastSlopeExaggeration { get; init; } = 1.5;

    /// <summary>A tentative search gives way after so many batches in a row in a dip.</summary>
    public int BatchesInDip { get; init; } = 2;
}
