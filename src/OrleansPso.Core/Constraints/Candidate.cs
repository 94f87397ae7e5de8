using OrleansPso.Core.Space;

namespace OrleansPso.Core.Constraints;

/// <summary>A position under repair, with its point and how far that is from meeting the constraints.</summary>
internal sealed class Candidate(SearchSpace space, IPointConstraints constraints, double[] position, double[] point)
{
    public SearchSpace Space => space;

    public IPointConstraints Constraints => constraints;

    public double[] Position => position;

    public double[] Point => point;

    /// <summary>As of the last <see cref="Measure"/>.</summary>
    public double[] Residuals { get; } = new double[constraints.Count];

    public double Violation { get; private set; }

    public bool IsFeasible => Violation == 0;

    /// <summary>Moves one scalar and leaves the rest of the point alone, which keeps the given values of a start exact.</summary>
    public void Set(int dimension, double coordinate)
    {
        position[dimension] = Math.Clamp(coordinate, space.Lower[dimension], space.Upper[dimension]);
        point[dimension] = space.VariableAt(dimension).Scale.Decode(position[dimension]);
        space.DecodeConditional(position, point);
    }

    public void Measure()
    {
        constraints.Measure(point, Residuals);
        Violation = constraints.ViolationOf(Residuals);
    }

    public Candidate Clone()
    {
        var clone = new Candidate(space, constraints, new double[position.Length], new double[point.Length]);
        clone.CopyFrom(this);
        return clone;
    }

    /// <summary>Becomes the other if that violates less.</summary>
    public bool Adopt(Candidate other)
    {
        var better = other.Violation < Violation;
        if (better)
        {
            CopyFrom(other);
        }

        return better;
    }

    public void CopyFrom(Candidate other)
    {
        other.Position.CopyTo(position, 0);
        other.Point.CopyTo(point, 0);
        other.Residuals.CopyTo(Residuals, 0);
        Violation = other.Violation;
    }
}
