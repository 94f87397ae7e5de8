using OrleansPso.Core.InProcess;
using OrleansPso.Core.Results;
using OrleansPso.Core.Trials;

namespace OrleansPso;

/// <summary>A point that waits to be evaluated. One from <see cref="Optimizer.Ask"/> must be told with its result.</summary>
public sealed class Trial
{
    internal Trial(LocalRun run, OpenTrial open, double[] point)
    {
        Run = run;
        Id = open.Id;
        Point = point;
    }

    /// <summary>Its number in the run, from 1. The <see cref="OptimizerOptions.KnownResults"/> have the first numbers.</summary>
    public long Number => Id.Number;

    /// <summary>The particle's iteration, from 1.</summary>
    public long Iteration => Id.Iteration;

    /// <summary>The particle's number, from 0.</summary>
    public int Particle => Id.Particle;

    /// <summary>The values of all variables, in their order. The array is the caller's own.</summary>
    public double[] Point { get; private set; }

    internal LocalRun Run { get; }

    internal TrialId Id { get; private set; }

    /// <summary>The value of a variable that is one number; NaN if it is inactive.</summary>
    /// <exception cref="ArgumentException">No variable has that name, or it is an array or a permutation.</exception>
    public double this[string variable] => Run.Space.ValueOf(variable, Point);

    /// <inheritdoc cref="Sample.ValuesOf"/>
    public double[] ValuesOf(string variable) => Run.Space.ValuesOf(variable, Point);

    /// <summary>Makes it stand for another trial, with no copy of the point. Only for an objective that can keep neither.</summary>
    internal void Reuse(OpenTrial open)
    {
        Id = open.Id;
        Point = open.Point;
    }
}
