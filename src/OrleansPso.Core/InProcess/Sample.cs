using OrleansPso.Core.Results;
using OrleansPso.Core.Space;
using OrleansPso.Core.Swarm;

namespace OrleansPso;

/// <summary>A point, and what was found there.</summary>
public sealed class Sample
{
    private readonly SearchSpace _space;

    internal Sample(SwarmSetup setup, long iteration, int particle, ReadOnlySpan<double> point, Fitness fitness)
    {
        _space = setup.Space;
        (Iteration, Particle, Point) = (iteration, particle, point.ToArray());
        (Value, Violation) = (fitness.HasValue ? fitness.ValueFor(setup.Goal) : double.NaN, fitness.Violation);
    }

    /// <summary>The particle's iteration, from 1; 0 for a <see cref="KnownResult"/>.</summary>
    public long Iteration { get; }

    /// <summary>The particle's number, from 0.</summary>
    public int Particle { get; }

    /// <summary>The values of all variables in their order, exactly as the objective received them.</summary>
    public double[] Point { get; }

    /// <summary>What the objective returned; NaN if it failed.</summary>
    public double Value { get; }

    /// <summary>The sum of the amounts by which constraints are missed; infinite if the evaluation failed.</summary>
    public double Violation { get; }

    /// <summary>Whether the evaluation succeeded and every constraint is met.</summary>
    public bool IsFeasible => Violation == 0;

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
