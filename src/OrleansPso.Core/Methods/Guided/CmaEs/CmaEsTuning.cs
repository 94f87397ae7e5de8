using OrleansPso.Core.Methods.Guided.Surrogates;

namespace OrleansPso.Core.Methods.Guided.CmaEs;

/// <summary>The tuned constants of CMA-ES with a surrogate. Its learning rates are formulas, in <see cref="Distributions.LearningRates"/>.</summary>
internal sealed record CmaEsTuning
{
    /// <summary>How its surrogate is fitted.</summary>
    public SurrogateStyle Surrogate { get; init; } = SurrogateStyle.Broad;

    /// <summary>Its share of the results. It needs far more for one search than the other kinds do.</summary>
    public double Share { get; init; } = 2;

    /// <summary>Among fewer open searches than this, a second CMA-ES would crowd out another kind.</summary>
    public int OpenBesideSecond { get; init; } = 3;

    /// <summary>The first spread of the run's first CMA-ES, around the best, as a share of the extents.</summary>
    public double SpreadAroundBest { get; init; } = 0.12;

    /// <summary>The same at any other origin.</summary>
    public double WideSpread { get; init; } = 0.2;

    /// <summary>Each restart doubles the batch. After so many doublings, batches begin small again.</summary>
    public int MostDoublings { get; init; } = 6;

    // Learning from the surrogate

    /// <summary>How many results of a generation are only predicted, at full trust.</summary>
    public int PredictedPerDimension { get; init; } = 3;

    /// <summary>And at least so many.</summary>
    public int FewestPredicted { get; init; } = 30;

    /// <summary>How many wholly predicted generations follow each batch, at full trust.</summary>
    public double ExtraGenerations { get; init; } = 2;

    /// <summary>A large batch counts for at most so many lean ones. More generations would run ahead of what one surrogate knows.</summary>
    public double MostBatchScale { get; init; } = 8;

    /// <summary>A new best beyond so many squared distances of a draw did not come from the distribution, which goes to it.</summary>
    public double FarOut { get; init; } = 25;

    /// <summary>Other searches' results are used within so many distances of a draw.</summary>
    public double SharedReach { get; init; } = 2;

    // Draws

    /// <summary>What a draw loses for each spread by which it had to be repaired, in interquartile ranges of the predictions.</summary>
    public double RepairPenalty { get; init; } = 0.5;

    /// <summary>How often a proposal is drawn while it is out of bounds, or likely to fail.</summary>
    public int MostDraws { get; init; } = 8;

    /// <summary>The least chance of trying another label. The chance falls as the distribution narrows.</summary>
    public double LeastLabelChance { get; init; } = 0.15;

    /// <summary>The largest.</summary>
    public double MostLabelChance { get; init; } = 0.6;

    // The climb to the surrogate's minimum

    /// <summary>How many steps it tries.</summary>
    public int TrialsPerDimension { get; init; } = 16;

    /// <summary>At least so many.</summary>
    public int FewestTrials { get; init; } = 120;

    /// <summary>At most so many.</summary>
    public int MostTrials { get; init; } = 1000;

    /// <summary>The share of them that also change a discrete variable.</summary>
    public double DiscreteShare { get; init; } = 0.2;

    /// <summary>How far it goes, in squared distances of a draw. Further out the surrogate is guessing.</summary>
    public double ClimbReach { get; init; } = 2;

    /// <summary>The length of its first step, as a share of a draw's.</summary>
    public double FirstScale { get; init; } = 0.3;

    /// <summary>The factor for that length after a step that succeeds.</summary>
    public double Growth { get; init; } = 1.3;

    /// <summary>The same after one that fails. The two balance when about one step in five succeeds.</summary>
    public double Shrinkage { get; init; } = 0.93;

    // The end

    /// <summary>A tentative search whose distribution has narrowed by this factor is sure of its basin, and gives way.</summary>
    public double Narrowed { get; init; } = 0.02;

    /// <summary>One that has had no result with a value in so many batches began where everything fails.</summary>
    public int BatchesWithoutValue { get; init; } = 3;

    /// <summary>It has levelled off if the medians of so many batches are all near its best.</summary>
    public int LevelBatches { get; init; } = 5;

    /// <summary>How near, as a share of the value.</summary>
    public double Precision { get; init; } = 1e-13;

    /// <summary>Or as a share of its distance from the record, with which it then won't catch up.</summary>
    public double HopelessShare { get; init; } = 0.01;

    /// <summary>It has stalled if its medians are no better in one window of so many batches than in the last.</summary>
    public int StallBatches { get; init; } = 20;

    /// <summary>That window is longer by so many results.</summary>
    public int StallResultsPerDimension { get; init; } = 30;
}
