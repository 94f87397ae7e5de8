using OrleansPso.Core.Constraints;
using OrleansPso.Core.Coordination;
using OrleansPso.Core.Methods;
using OrleansPso.Core.Results;
using OrleansPso.Core.Settings;
using OrleansPso.Core.Space;
using OrleansPso.Core.Swarm;

namespace OrleansPso;

/// <summary>All that an <see cref="Optimizer"/> can be told besides its variables.</summary>
public sealed record OptimizerOptions
{
    /// <summary><see cref="Goal.Minimize"/> by default.</summary>
    public Goal Goal { get; init; }

    /// <summary>
    /// In place of <see cref="Goal"/>: two to six things to minimize or maximize at once. The run then looks for the Pareto front, the points
    /// that no other beats in one goal without being worse in another. None by default.
    /// </summary>
    public IReadOnlyList<Goal> Goals { get; init; } = [];

    /// <summary>
    /// Whether two evaluations of one point may differ. The run then optimizes the mean, uses no cache, and spends the last part of its budget
    /// on the <see cref="OptimizerStatus.Estimate"/> of its answer. Off by default.
    /// </summary>
    public bool Noisy { get; init; }

    /// <summary>In sync mode one seed gives one run. By default one is drawn, and reported as <see cref="OptimizerStatus.Seed"/>.</summary>
    public long? Seed { get; init; }

    /// <summary>The method and its settings.</summary>
    public SwarmOptions Swarm { get; init; } = new();

    /// <summary>When to end. With no criterion here and no <see cref="StopWhen"/>: 1,000 evaluations a dimension, from 2,000 to 100,000.</summary>
    public StopOptions Stop { get; init; } = new();

    /// <summary>A criterion of your own, asked after each iteration.</summary>
    public Func<OptimizerStatus, bool>? StopWhen { get; init; }

    /// <summary>Called after each iteration, one call at a time, while the run waits.</summary>
    public Action<OptimizerStatus>? Progress { get; init; }

    /// <summary>Known points, which are evaluated first. A NaN in one is drawn at random.</summary>
    public IReadOnlyList<double[]> Starts { get; init; } = [];

    /// <summary>
    /// Results that the run takes as they are, at no cost. It leaves out those that failed, and points that the variables or
    /// <see cref="Constraints"/> don't allow. <see cref="OptimizerStatus.Imported"/> says how many it took.
    /// </summary>
    public IReadOnlyList<KnownResult> KnownResults { get; init; } = [];

    /// <summary>Conditions on the variables alone, which cost no evaluation.</summary>
    public IReadOnlyList<Constraint> Constraints { get; init; } = [];

    /// <summary>How many constraints an evaluation reports beside its value, each met at or below 0. None by default.</summary>
    public int OutputConstraints { get; init; }

    /// <summary>
    /// For a fit to data: how many residuals an evaluation reports in place of a value, which is then the sum of their squares.
    /// Knowing each of them saves most evaluations. None by default, and at most 1,000,000.
    /// </summary>
    public int Residuals { get; init; }

    /// <summary>Whether a repeated point is answered from memory, as by default. Turn it off for an objective that is very cheap.</summary>
    public bool Cache { get; init; } = true;

    /// <summary>
    /// How many evaluations may run at once. 1 by default; with more, the objective must be thread-safe. An async swarm with no
    /// <see cref="SwarmOptions.Particles"/> grows to this size, so that as many trials can be asked for too.
    /// </summary>
    public int Parallelism { get; init; } = 1;

    /// <summary>Whether every evaluation is kept for <see cref="Optimizer.GetHistory"/> and <see cref="Optimizer.Explain"/>. Off by default.</summary>
    public bool KeepHistory { get; init; }

    internal TimeProvider Clock { get; init; } = TimeProvider.System;

    internal SwarmSetup ToSetup(IReadOnlyList<Variable> variables, out List<ScoredTrial> known)
    {
        Setting.InRange(nameof(Parallelism), Parallelism, 1, int.MaxValue);
        Setting.InRange(nameof(OutputConstraints), OutputConstraints, 0, SpaceLimits.Dimensions);
        Setting.InRange(nameof(Residuals), Residuals, 0, Core.Results.Residuals.Most);

        var space = new SearchSpace(variables);
        var stop = Stop.IsEmpty && StopWhen is null ? Stop with { Evaluations = Math.Clamp(1000 * space.Dimensions, 2000, 100_000) } : Stop;
        var seed = Seed ?? Random.Shared.Next();
        var shape = ResultShape.Of(Goal, Goals) with { Constraints = OutputConstraints, HasResiduals = Residuals > 0, IsNoisy = Noisy };
        var setup = With(Starts);
        known = UsableKnownResults(setup);
        return known.Count == 0 ? setup : With([.. Starts, .. EarlierResults.StartsFor(setup, known)]);

        SwarmSetup With(IReadOnlyList<double[]> starts) => MethodCatalog.CreateSetup(space, Swarm, stop, shape, seed, starts, new ConstraintList([.. Constraints]), Cache);
    }

    private List<ScoredTrial> UsableKnownResults(SwarmSetup setup)
    {
        var usable = new List<ScoredTrial>();
        var seen = new HashSet<Fingerprint>();
        foreach (var result in KnownResults)
        {
            var outcome = OutcomeOf(result, setup);
            if (!outcome.IsSuccess || setup.Space.Fit(result.Point) is not { } point || setup.Constraints?.ViolationAt(point) > 0)
            {
                continue;
            }

            if (seen.Add(Fingerprint.Of(point)) || Noisy)
            {
                usable.Add(new(new TrialId(usable.Count + 1, Iteration: 0, Particle: 0), point, outcome));
            }
        }

        return usable;
    }

    private Outcome OutcomeOf(KnownResult result, SwarmSetup setup)
    {
        if (result.Point.Length != setup.Space.Dimensions)
        {
            throw new ArgumentException($"A known result needs {setup.Space.Dimensions} values in its point, but has {result.Point.Length}.");
        }

        if (result.Residuals is { } residuals && residuals.Length != Residuals)
        {
            throw new ArgumentException($"Residuals is {Residuals}, but a known result has {residuals.Length}.");
        }

        if (!double.IsFinite(result.Value))
        {
            return Outcome.Of(Fitness.Failed);
        }

        if ((result.Goals?.Length ?? 0) != Goals.Count)
        {
            throw new ArgumentException($"There are {Goals.Count} Goals, but a known result has {result.Goals?.Length ?? 0}.");
        }

        var outcome = setup.Shape.OutcomeOf(result.Goals is [_, ..] goals ? goals : [result.Value], result.Constraints, result.Residuals);
        if (outcome.IsSuccess && outcome.Constraints.Count != OutputConstraints)
        {
            throw new ArgumentException($"OutputConstraints is {OutputConstraints}, but a known result has {outcome.Constraints.Count}.");
        }

        return outcome;
    }
}
