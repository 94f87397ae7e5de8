using OrleansPso.Core.Results;
using OrleansPso.Core.Space;
using OrleansPso.Core.Swarm;

namespace OrleansPso;

/// <summary>A point, and what was found there.</summary>
public sealed class Sample
{
    private readonly SearchSpace _space;

    internal Sample(SwarmSetup setup, Solution solution, bool isInDoubt = false)
    {
        var fitness = solution.Fitness;
        (_space, Goals, IsFeasible) = (setup.Space, setup.Shape.WithSigns(solution.Goals), fitness.IsFeasible && !isInDoubt);
        (Iteration, Particle, Point) = (solution.Iteration, solution.Particle, [.. solution.Point]);
        (Value, Violation) = (fitness.HasValue ? fitness.ValueFor(setup.Goal) : double.NaN, fitness.Violation);
    }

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

    /// <summary>The sum of the amounts by which constraints are missed; infinite if the evaluation failed.</summary>
    public double Violation { get; }

    /// <summary>Whether the evaluation succeeded and every constraint is met. For the best of a noisy run: met on average, with 95% confidence.</summary>
    public bool IsFeasible { get; }

    /// <summary>The part of the point that belongs to one variable: a single number, unless it is an array or a permutation, and none if it is inactive.</summary>
    /// <exception cref="ArgumentException">No variable has that name.</exception>
    public double[] ValuesOf(string variable)
    {
        foreach (var (index, candidate) in _space.Variables.Index())
        {
            if (candidate.Name == variable)
            {
                var values = (_space.Conditions?.Masked(Point) ?? Point).AsSpan(_space.OffsetOf(index), candidate.Length);
                return double.IsNaN(values[0]) ? [] : values.ToArray();
            }
        }

        throw new ArgumentException($"There is no variable '{variable}'.");
    }
}
