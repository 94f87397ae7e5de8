using OrleansPso.Core.InProcess;
using OrleansPso.Core.Results;
using OrleansPso.Core.Space;
using OrleansPso.Core.Swarm;

namespace OrleansPso;

/// <summary>A point, and what was found there.</summary>
public sealed class Sample
{
    private readonly SearchSpace _space;

    internal Sample(SwarmSetup setup, ScoredTrial trial, IReadOnlyList<Estimate> estimates)
    {
        var fitness = trial.Fitness;
        _space = setup.Space;
        Trial = trial.Id.Number;
        Iteration = trial.Id.Iteration;
        Particle = trial.Id.Particle;
        Point = [.. trial.Point];
        Value = fitness.HasValue ? fitness.ValueFor(setup.Goal) : double.NaN;
        Goals = setup.Shape.HasSeveralGoals ? setup.Shape.WithSigns(trial.Outcome.Goals) : [];
        Estimates = estimates;
        Violation = fitness.Violation;
        IsFeasible = fitness.IsFeasible && estimates.All(estimate => estimate.IsFeasible);
    }

    /// <summary>The <see cref="OrleansPso.Trial.Number"/> of its evaluation, or of the first that it is the mean of. It is 0 for a point that was not evaluated.</summary>
    public long Trial { get; }

    /// <summary>The particle's iteration, from 1; 0 for a <see cref="KnownResult"/>.</summary>
    public long Iteration { get; }

    /// <summary>The particle's number, from 0.</summary>
    public int Particle { get; }

    /// <summary>The values of all variables in their order, exactly as the objective received them.</summary>
    public double[] Point { get; }

    /// <summary>What the objective returned; NaN if it failed. Of several goals it is the first, and for the best of a noisy run it is a mean.</summary>
    public double Value { get; }

    /// <summary>Its <see cref="OptimizerOptions.Goals"/>; empty if there is only one, or it failed.</summary>
    public double[] Goals { get; }

    /// <summary>For the best of a noisy run and the members of its front: how well each goal is known. Otherwise it is empty.</summary>
    public IReadOnlyList<Estimate> Estimates { get; }

    /// <summary>The sum of the amounts by which constraints are missed; infinite if the evaluation failed.</summary>
    public double Violation { get; }

    /// <summary>Whether the evaluation succeeded and every constraint is met. For the best of a noisy run: met on average, with 95% confidence.</summary>
    public bool IsFeasible { get; }

    /// <inheritdoc cref="OrleansPso.Trial.this[string]"/>
    public double this[string variable] => _space.ValueOf(variable, Point);

    /// <summary>The part of the point that belongs to one variable: a single number, unless it is an array or a permutation, and none if it is inactive.</summary>
    /// <exception cref="ArgumentException">No variable has that name.</exception>
    public double[] ValuesOf(string variable) => _space.ValuesOf(variable, Point);
}
