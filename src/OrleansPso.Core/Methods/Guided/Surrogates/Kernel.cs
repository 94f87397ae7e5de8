using System.Numerics;
using OrleansPso.Core.Methods.Guided.Distributions;
using OrleansPso.Core.Numerics;

namespace OrleansPso.Core.Methods.Guided.Surrogates;

/// <summary>How alike a position is to each of the surrogate's sites, by each <see cref="KernelTerm"/>. Immutable.</summary>
internal sealed class Kernel
{
    // The weight of a constant, so large beside the others that the model's level is free.
    private const double LevelWeight = 100;
    private const double Sharpness = 0.4;

    private readonly Layout _layout;
    private readonly double _zoom;

    // One row for each dimension, and one column for each site.
    private readonly double[] _whitened;
    private readonly double[] _squares;
    private readonly double[] _labels;
    private readonly double[] _norms;

    /// <summary>Lengths are measured by <paramref name="frame"/>. <paramref name="sites"/> are positions, the nearest to its centre first.</summary>
    public Kernel(SearchDistribution frame, IReadOnlyList<double[]> sites)
    {
        (Frame, Sites, _layout) = (frame, sites, frame.Layout);
        Stride = Rows.Padded(sites.Count);
        Terms = (int)(_layout.Labels.Length > 0 ? KernelTerm.LabelInteraction : KernelTerm.InverseMultiquadric) + 1;
        _zoom = 1 / Math.Sqrt(Math.Max(frame.SquaredDistance(_layout.WithInactiveOf(frame.Centre, sites[sites.Count / 2])), 1e-30));
        (_whitened, _squares) = (new double[frame.Rank * Stride], new double[frame.Rank * Stride]);
        (_labels, _norms) = (new double[_layout.Labels.Length * Stride], new double[Stride]);

        Span<double> whitened = stackalloc double[frame.Rank], squares = stackalloc double[frame.Rank];
        for (var i = 0; i < sites.Count; i++)
        {
            var site = _layout.WithInactiveOf(frame.Centre, sites[i]);
            _norms[i] = Describe(site, whitened, squares);
            for (var k = 0; k < frame.Rank; k++)
            {
                (_whitened[(k * Stride) + i], _squares[(k * Stride) + i]) = (whitened[k], squares[k]);
            }

            for (var k = 0; k < _layout.Labels.Length; k++)
            {
                _labels[(k * Stride) + i] = _layout.Snapped(site, _layout.Labels[k]);
            }
        }
    }

    public SearchDistribution Frame { get; }

    public IReadOnlyList<double[]> Sites { get; }

    /// <summary>The padded length of a row.</summary>
    public int Stride { get; }

    /// <summary>How many of the terms apply to this problem.</summary>
    public int Terms { get; }

    /// <summary>A site's squared distance from the centre, where that of the middle site is about 1.</summary>
    public double Remoteness(int site) => _norms[site];

    /// <summary>Fills one row of <paramref name="terms"/> for each term, from the block at column <paramref name="from"/> on.</summary>
    public void Compare(double[] position, int from, Span<double> terms)
    {
        Span<double> whitened = stackalloc double[Frame.Rank], squares = stackalloc double[Frame.Rank];
        position = _layout.WithInactiveOf(Frame.Centre, position);
        var norm = Describe(position, whitened, squares);
        var slope = Row(terms, KernelTerm.Slope);
        var bowl = Row(terms, KernelTerm.Bowl);
        var quadratic = Row(terms, KernelTerm.Quadratic);
        var radial = Row(terms, KernelTerm.InverseMultiquadric);
        Rows.Combine(whitened, _whitened.AsSpan(from), Stride, slope[from..]);
        Rows.Combine(squares, _squares.AsSpan(from), Stride, Row(terms, KernelTerm.Separable)[from..]);
        for (var i = from; i < Stride; i += Vector<double>.Count)
        {
            var (dot, norms) = (new Vector<double>(slope[i..]), new Vector<double>(_norms, i));
            var gap = Vector.Abs(new Vector<double>(norm) + norms - (2 * dot));
            (norm * norms).CopyTo(bowl[i..]);
            (dot * dot).CopyTo(quadratic[i..]);
            (Vector<double>.One / Vector.SquareRoot(Vector<double>.One + (Sharpness * gap))).CopyTo(radial[i..]);
        }

        if (_layout.Labels.Length > 0)
        {
            CompareLabels(position, from, terms);
        }
    }

    /// <summary>The weighted sum of the terms that <see cref="Compare"/> filled in.</summary>
    public void Mix(ReadOnlySpan<double> weights, ReadOnlySpan<double> terms, int from, Span<double> row)
    {
        Rows.Combine(weights[..Terms], terms[from..], Stride, row[from..]);
        for (var i = from; i < Stride; i += Vector<double>.Count)
        {
            (new Vector<double>(row[i..]) + new Vector<double>(LevelWeight)).CopyTo(row[i..]);
        }
    }

    /// <summary>The gradient and Hessian of a fit at the frame's centre, in its whitened coordinates. The layout has no labels.</summary>
    public Quadratic Expand(KernelFit fit)
    {
        var (rank, weights, coefficients) = (Frame.Rank, fit.Weights, fit.Coefficients);
        var (gradient, hessian, site, diagonal) = (new double[rank], new double[rank * rank], new double[rank], 0.0);
        for (var i = 0; i < Sites.Count; i++)
        {
            for (var k = 0; k < rank; k++)
            {
                site[k] = _whitened[(k * Stride) + i];
            }

            var fading = 1 / (1 + (Sharpness * _norms[i]));
            var radial = weights[(int)KernelTerm.InverseMultiquadric] * Sharpness * fading * Math.Sqrt(fading);
            Rows.Add(coefficients[i] * (weights[(int)KernelTerm.Slope] + radial), site, gradient);
            Rows.AddSquare(coefficients[i] * ((2 * weights[(int)KernelTerm.Quadratic]) + (3 * Sharpness * radial * fading)), site, hessian);
            diagonal += coefficients[i] * ((2 * weights[(int)KernelTerm.Bowl] * _norms[i]) - radial);
        }

        foreach (var (k, offset) in Frame.OffsetGradients().Index())
        {
            Rows.AddSquare(2 * weights[(int)KernelTerm.Separable] * VectorSums.Dot(_squares.AsSpan(k * Stride, Stride), coefficients), offset, hessian);
            hessian[(k * rank) + k] += diagonal;
        }

        return new(0, Rows.Scaled(_zoom, gradient), Rows.Scaled(_zoom * _zoom, hessian));
    }

    private Span<double> Row(Span<double> terms, KernelTerm term) => terms.Slice((int)term * Stride, Stride);

    private void CompareLabels(double[] position, int from, Span<double> terms)
    {
        var agreement = Row(terms, KernelTerm.LabelOffset);
        agreement.Clear();
        for (var k = 0; k < _layout.Labels.Length; k++)
        {
            var label = _layout.Snapped(position, _layout.Labels[k]);
            for (var i = from; i < Sites.Count; i++)
            {
                agreement[i] += _labels[(k * Stride) + i] == label ? 1.0 / _layout.Labels.Length : 0;
            }
        }

        for (var i = from; i < Stride; i++)
        {
            var ordered = Row(terms, KernelTerm.Slope)[i] + Row(terms, KernelTerm.InverseMultiquadric)[i];
            Row(terms, KernelTerm.LabelInteraction)[i] = agreement[i] * agreement[i] * ordered;
        }
    }

    /// <summary>Gives a position's coordinates along the frame's axes, and its squares along the variables. Returns its squared length.</summary>
    private double Describe(double[] position, Span<double> whitened, Span<double> squares)
    {
        for (var k = 0; k < squares.Length; k++)
        {
            var d = _layout.Ordered[k];
            squares[k] = (_layout.Snapped(position, d) - Frame.Centre[d]) / Frame.Spreads[k] * _zoom;
        }

        Frame.Whiten(squares, whitened);
        foreach (ref var offset in squares)
        {
            offset *= offset;
        }

        return VectorSums.Dot(whitened, whitened);
    }
}
