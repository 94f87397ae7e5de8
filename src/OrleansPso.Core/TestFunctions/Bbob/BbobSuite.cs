using OrleansPso.Core.Numerics;
using OrleansPso.Core.TestFunctions.Formulas;
using static OrleansPso.Core.TestFunctions.Bbob.BbobShapes;
using static OrleansPso.Core.TestFunctions.Bbob.BbobTransforms;
using static OrleansPso.Core.TestFunctions.Formulas.ClassicFunctions;

namespace OrleansPso.Core.TestFunctions.Bbob;

/// <summary>
/// The 24 noiseless functions of Hansen, Finck, Ros and Auger's Black-Box Optimization Benchmarking, with the instances that COCO makes.
/// Most are a list of transforms that leads to a simple shape; R and Q are the definitions' two rotations.
/// </summary>
internal sealed class BbobSuite
{
    public const int Functions = 24;

    // Keeps every seed below the generator's modulus.
    private const int MaxInstance = 100_000;

    private const long SecondSeed = 1_000_000;

    private readonly int _dimensions;
    private readonly long _seed;
    private readonly BbobTransforms _make;

    private BbobSuite(int function, int instance, int dimensions)
    {
        _dimensions = dimensions;
        _seed = function switch { 4 => 3, 18 => 17, _ => function } + (10_000L * instance);
        _make = new BbobTransforms(dimensions);
    }

    /// <summary>May overwrite its argument.</summary>
    private delegate double Shape(Span<double> z);

    private BbobTransform R => field ??= _make.Rotation(_seed + SecondSeed);

    private BbobTransform Q => field ??= _make.Rotation(_seed);

    private BbobTransform Shift => Subtract(Minimizer(_seed));

    private double[] Signs => Array.ConvertAll(Minimizer(_seed), x => Math.CopySign(1, x));

    private double RosenbrockScale => Math.Max(1, Math.Sqrt(_dimensions) / 8);

    private double Optimum =>
        Math.Clamp(Math.Floor((1e4 * BbobRandom.Normal(1, _seed)[0] / BbobRandom.Normal(1, _seed + 1)[0]) + 0.5) / 100, -1000, 1000);

    public static BuiltInFunction Create(int function, int instance, int dimensions)
    {
        if (function is < 1 or > Functions || instance is < 1 or > MaxInstance)
        {
            throw new ArgumentException($"BBOB has functions 1 to {Functions} and instances 1 to {MaxInstance}, but not bbob:{function}:{instance}.");
        }

        if (dimensions < 2)
        {
            throw new ArgumentException($"A BBOB function needs at least 2 variables, but has {dimensions}.");
        }

        var suite = new BbobSuite(function, instance, dimensions);
        var (shape, penalty, optimum) = (suite.Define(function), PenaltyWeight(function, dimensions), suite.Optimum);
        return new BuiltInFunction(Evaluate, optimum);

        double Evaluate(ReadOnlySpan<double> x)
        {
            var z = x.Length <= StackLimit ? stackalloc double[x.Length] : new double[x.Length];
            x.CopyTo(z);
            return shape(z) + (penalty == 0 ? 0 : penalty * Overshoot(x, 5)) + optimum;
        }
    }

    private static double PenaltyWeight(int function, int dimensions) => function switch
    {
        7 or 21 or 22 or 23 => 1,
        17 or 18 => 10,
        4 => 100,
        16 => 10.0 / dimensions,
        24 => 1e4,
        _ => 0,
    };

    private static Shape Chain(BbobTransform[] steps, Func<ReadOnlySpan<double>, double> shape) => ChainInPlace(steps, z => shape(z));

    private static Shape ChainInPlace(BbobTransform[] steps, Shape shape) => z =>
    {
        foreach (var step in steps)
        {
            step(z);
        }

        return shape(z);
    };

    private Shape Define(int function) => function switch
    {
        1 => Chain([Shift], Sphere),
        2 => Chain([Shift, Oscillate], Ellipsoid(_make.Ramp(1e6))),
        3 => Chain([Shift, Oscillate, Asymmetric(0.2), _make.Stretch(10)], Rastrigin),
        4 => BucheRastrigin(),
        5 => Chain([], Slope(Signs, _make.Ramp(10))),
        6 => Chain([Shift, Q, _make.Stretch(10), R], AttractiveSector(Signs)),
        7 => StepEllipsoid(),
        8 => Chain([Subtract([.. Minimizer(_seed).Select(x => 0.75 * x)]), Affine(RosenbrockScale, 1)], Rosenbrock),
        9 => Chain([Q, Affine(RosenbrockScale, 0.5)], Rosenbrock),
        10 => Chain([Shift, R, Oscillate], Ellipsoid(_make.Ramp(1e6))),
        11 => Chain([Shift, R, Oscillate], Discus),
        12 => Chain([Subtract(Minimizer(_seed + SecondSeed)), R, Asymmetric(0.5), R], BentCigar),
        13 => Chain([Shift, Q, _make.Stretch(10), R], SharpRidge),
        14 => Chain([Shift, R], DifferentPowers),
        15 => Chain([Shift, R, Oscillate, Asymmetric(0.2), Q, _make.Stretch(10), R], Rastrigin),
        16 => ChainInPlace([Shift, R, Oscillate, Q, _make.Stretch(0.01), R], Weierstrass),
        17 => Chain([Shift, R, Asymmetric(0.5), Q, _make.Stretch(10)], Schaffer),
        18 => Chain([Shift, R, Asymmetric(0.5), Q, _make.Stretch(1000)], Schaffer),
        19 => Chain([Q, Affine(RosenbrockScale, 0.5)], GriewankRosenbrock),
        20 => CoupledSchwefel(),
        21 => Chain([Q], new GallagherPeaks(101, 5, Math.Sqrt(1000), _dimensions, _seed, Q).Evaluate),
        22 => Chain([Q], new GallagherPeaks(21, 4.9, 1000, _dimensions, _seed, Q).Evaluate),
        23 => Chain([Shift, Q, _make.Stretch(100), R], Katsuura),
        _ => LunacekRastrigin(),
    };

    /// <summary>A point of [−4, 4] on a grid of 0.0008, with no coordinate at 0.</summary>
    private double[] Minimizer(long seed) =>
        [.. BbobRandom.Uniform(_dimensions, seed).Select(draw => (8 * Math.Floor(1e4 * draw) / 1e4) - 4).Select(x => x == 0 ? -1e-5 : x)];

    private Shape BucheRastrigin()
    {
        double[] minimizer = [.. Minimizer(_seed).Select((x, i) => i % 2 == 0 ? Math.Abs(x) : x)];
        return Chain([Subtract(minimizer), Oscillate, _make.Stretch(10), Skew], Rastrigin);

        static void Skew(Span<double> z)
        {
            for (var i = 0; i < z.Length; i += 2)
            {
                z[i] *= z[i] > 0 ? 10 : 1;
            }
        }
    }

    private Shape StepEllipsoid()
    {
        var plateaus = Chain([RoundToSteps, R], Ellipsoid(_make.Ramp(100)));
        return ChainInPlace([Shift, Q, _make.Stretch(10)], z => 0.1 * Math.Max(Math.Abs(z[0]) / 1e4, plateaus(z)));

        static void RoundToSteps(Span<double> z)
        {
            foreach (ref var value in z)
            {
                value = Math.Abs(value) > 0.5 ? Math.Floor(value + 0.5) : Math.Floor((10 * value) + 0.5) / 10;
            }
        }
    }

    private Shape CoupledSchwefel()
    {
        const double centre = 4.2096874637;
        var mirror = Multiply([.. BbobRandom.Uniform(_dimensions, _seed).Select(draw => draw < 0.5 ? -2.0 : 2.0)]);
        return Chain([mirror, Affine(1, -centre), Couple, _make.Stretch(10), Affine(100, 100 * centre)], BbobShapes.Schwefel);

        static void Couple(Span<double> z)
        {
            for (var i = z.Length - 1; i > 0; i--)
            {
                z[i] += 0.25 * z[i - 1];
            }
        }
    }

    private Shape LunacekRastrigin()
    {
        const double centre = 2.5;
        var steepness = 1 - (1 / ((2 * Math.Sqrt(_dimensions + 20)) - 8.2));
        var gap = centre + Math.Sqrt(((centre * centre) - 1) / steepness);
        var mirror = Multiply([.. BbobRandom.Normal(_dimensions, _seed).Select(draw => draw < 0 ? -2.0 : 2.0)]);
        var ripples = Chain([Q, _make.Stretch(100), R], VectorSums.Ripples);
        return ChainInPlace([mirror, Affine(1, -centre)], z => Funnels(z) + (10 * ripples(z)));

        double Funnels(ReadOnlySpan<double> z)
        {
            var second = 0.0;
            foreach (var value in z)
            {
                second += (value + gap) * (value + gap);
            }

            return Math.Min(Sphere(z), z.Length + (steepness * second));
        }
    }
}
