namespace OrleansPso.Benchmarks;

/// <summary>A problem whose constraints are known only after an evaluation. Each is met at or below 0.</summary>
internal sealed record ConstrainedProblem(string Name, double Optimum, double[] Lower, double[] Upper, Func<double[], double> Objective, Func<double[], double[]> Constraints)
{
    /// <summary>The excess over the optimum, plus the amounts by which the constraints and bounds are missed.</summary>
    public double ErrorAt(double[] x) =>
        Math.Max(0, Objective(x) - Optimum) + Constraints(x).Concat(x.Select((value, d) => Math.Max(Lower[d] - value, value - Upper[d]))).Sum(excess => Math.Max(0, excess));
}

/// <summary>The problems of the CEC 2006 suite that are differentiable, and have at most 13 variables and a short definition.</summary>
internal static class Cec2006
{
    public static ConstrainedProblem[] All { get; } =
    [
        new("g01", -15, Each(13, 0), [.. Each(9, 1), 100, 100, 100, 1], x => (5 * x[..4].Sum(v => v - (v * v))) - x[4..].Sum(), x =>
        [
            (2 * (x[0] + x[1])) + x[9] + x[10] - 10, (2 * (x[0] + x[2])) + x[9] + x[11] - 10, (2 * (x[1] + x[2])) + x[10] + x[11] - 10,
            x[9] - (8 * x[0]), x[10] - (8 * x[1]), x[11] - (8 * x[2]),
            x[9] - (2 * x[3]) - x[4], x[10] - (2 * x[5]) - x[6], x[11] - (2 * x[7]) - x[8],
        ]),
        new("g03", -1.00050010001, Each(10, 0), Each(10, 1), x => -1e5 * x.Aggregate((product, v) => product * v), x => Zero(x.Sum(Square) - 1)),
        new("g04", -30665.5386717833, [78, 33, 27, 27, 27], [102, 45, 45, 45, 45], x => (5.3578547 * x[2] * x[2]) + (0.8356891 * x[0] * x[4]) + (37.293239 * x[0]) - 40792.141, x =>
        [
            .. Within(0, 92, 85.334407 + (0.0056858 * x[1] * x[4]) + (0.0006262 * x[0] * x[3]) - (0.0022053 * x[2] * x[4])),
            .. Within(90, 110, 80.51249 + (0.0071317 * x[1] * x[4]) + (0.0029955 * x[0] * x[1]) + (0.0021813 * x[2] * x[2])),
            .. Within(20, 25, 9.300961 + (0.0047026 * x[2] * x[4]) + (0.0012547 * x[0] * x[2]) + (0.0019085 * x[2] * x[3])),
        ]),
        new("g05", 5126.4967140071, [0, 0, -0.55, -0.55], [1200, 1200, 0.55, 0.55], x => (3 * x[0]) + (1e-6 * Cube(x[0])) + (2 * x[1]) + (2e-6 / 3 * Cube(x[1])), x =>
        [
            .. Within(-0.55, 0.55, x[3] - x[2]),
            .. Zero(Flow(-x[2]) + Flow(-x[3]) + 894.8 - x[0]),
            .. Zero(Flow(x[2]) + Flow(x[2] - x[3]) + 894.8 - x[1]),
            .. Zero(Flow(x[3]) + Flow(x[3] - x[2]) + 1294.8),
        ]),
        new("g06", -6961.81387558015, [13, 0], [100, 100], x => Cube(x[0] - 10) + Cube(x[1] - 20), x =>
            [100 - Square(x[0] - 5) - Square(x[1] - 5), Square(x[0] - 6) + Square(x[1] - 5) - 82.81]),
        new("g07", 24.30620906818, Each(10, -10), Each(10, 10), G07, x =>
        [
            (4 * x[0]) + (5 * x[1]) - (3 * x[6]) + (9 * x[7]) - 105,
            (10 * x[0]) - (8 * x[1]) - (17 * x[6]) + (2 * x[7]),
            (2 * x[1]) - (8 * x[0]) + (5 * x[8]) - (2 * x[9]) - 12,
            (3 * Square(x[0] - 2)) + (4 * Square(x[1] - 3)) + (2 * Square(x[2])) - (7 * x[3]) - 120,
            (5 * Square(x[0])) + (8 * x[1]) + Square(x[2] - 6) - (2 * x[3]) - 40,
            Square(x[0]) + (2 * Square(x[1] - 2)) - (2 * x[0] * x[1]) + (14 * x[4]) - (6 * x[5]),
            (Square(x[0] - 8) / 2) + (2 * Square(x[1] - 4)) + (3 * Square(x[4])) - x[5] - 30,
            (6 * x[1]) - (3 * x[0]) + (12 * Square(x[8] - 8)) - (7 * x[9]),
        ]),
        new("g08", -0.0958250414180359, [0, 0], [10, 10], x => -Cube(Math.Sin(Math.Tau * x[0]) / x[0]) * Math.Sin(Math.Tau * x[1]) / (x[0] + x[1]), x =>
            [Square(x[0]) - x[1] + 1, 1 - x[0] + Square(x[1] - 4)]),
        new("g09", 680.630057374402, Each(7, -10), Each(7, 10), G09, x =>
        [
            (2 * Square(x[0])) + (3 * Math.Pow(x[1], 4)) + x[2] + (4 * Square(x[3])) + (5 * x[4]) - 127,
            (7 * x[0]) + (3 * x[1]) + (10 * Square(x[2])) + x[3] - x[4] - 282,
            (23 * x[0]) + Square(x[1]) + (6 * Square(x[5])) - (8 * x[6]) - 196,
            (4 * Square(x[0])) + Square(x[1]) - (3 * x[0] * x[1]) + (2 * Square(x[2])) + (5 * x[5]) - (11 * x[6]),
        ]),
        new("g10", 7049.24802052867, [100, 1000, 1000, .. Each(5, 10)], [.. Each(3, 10_000), .. Each(5, 1000)], x => x[0] + x[1] + x[2], x =>
        [
            (0.0025 * (x[3] + x[5])) - 1, (0.0025 * (x[4] + x[6] - x[3])) - 1, (0.01 * (x[7] - x[4])) - 1,
            (833.33252 * x[3]) + (100 * x[0]) - (x[0] * x[5]) - 83_333.333,
            (1250 * (x[4] - x[3])) + (x[1] * (x[3] - x[6])),
            1_250_000 - (2500 * x[4]) + (x[2] * (x[4] - x[7])),
        ]),
        new("g11", 0.7499, [-1, -1], [1, 1], x => Square(x[0]) + Square(x[1] - 1), x => Zero(x[1] - Square(x[0]))),
        new("g13", 0.053941514041898, [-2.3, -2.3, -3.2, -3.2, -3.2], [2.3, 2.3, 3.2, 3.2, 3.2], x => Math.Exp(x.Aggregate((product, v) => product * v)), x =>
            [.. Zero(x.Sum(Square) - 10), .. Zero((x[1] * x[2]) - (5 * x[3] * x[4])), .. Zero(Cube(x[0]) + Cube(x[1]) + 1)]),
        new("g15", 961.715022289961, Each(3, 0), Each(3, 10), x => 1000 - x.Sum(Square) - Square(x[1]) - (x[0] * (x[1] + x[2])), x =>
            [.. Zero(x.Sum(Square) - 25), .. Zero((8 * x[0]) + (14 * x[1]) + (7 * x[2]) - 56)]),
        new("g18", -0.866025403784439, [.. Each(8, -10), 0], [.. Each(8, 10), 20], G18, x =>
        [
            Gap(x[2], x[3]), Gap(x[8], 0), Gap(x[4], x[5]), Gap(x[0], x[1] - x[8]), Gap(x[0] - x[4], x[1] - x[5]), Gap(x[0] - x[6], x[1] - x[7]),
            Gap(x[2] - x[4], x[3] - x[5]), Gap(x[2] - x[6], x[3] - x[7]), Gap(x[6], x[7] - x[8]),
            (x[1] * x[2]) - (x[0] * x[3]), -x[2] * x[8], x[4] * x[8], (x[5] * x[6]) - (x[4] * x[7]),
        ]),
        new("g24", -5.50801327159536, [0, 0], [3, 4], x => -x[0] - x[1], x =>
            [x[1] - 2 - (2 * Square(x[0] * (x[0] - 2))), x[1] - (4 * Square((x[0] - 1) * (x[0] - 3)))]),
    ];

    private static double G07(double[] x) =>
        Square(x[0]) + Square(x[1]) + (x[0] * x[1]) - (14 * x[0]) - (16 * x[1]) + Square(x[2] - 10) + (4 * Square(x[3] - 5)) + Square(x[4] - 3)
        + (2 * Square(x[5] - 1)) + (5 * Square(x[6])) + (7 * Square(x[7] - 11)) + (2 * Square(x[8] - 10)) + Square(x[9] - 7) + 45;

    private static double G09(double[] x) =>
        Square(x[0] - 10) + (5 * Square(x[1] - 12)) + Math.Pow(x[2], 4) + (3 * Square(x[3] - 11)) + (10 * Math.Pow(x[4], 6))
        + (7 * Square(x[5])) + Math.Pow(x[6], 4) - (4 * x[5] * x[6]) - (10 * x[5]) - (8 * x[6]);

    private static double G18(double[] x) => -((x[0] * x[3]) - (x[1] * x[2]) + ((x[2] - x[4]) * x[8]) + (x[4] * x[7]) - (x[5] * x[6])) / 2;

    private static double Flow(double angle) => 1000 * Math.Sin(angle - 0.25);

    private static double Gap(double across, double up) => Square(across) + Square(up) - 1;

    private static double Square(double value) => value * value;

    private static double Cube(double value) => value * value * value;

    private static double[] Each(int count, double value) => [.. Enumerable.Repeat(value, count)];

    private static double[] Within(double least, double most, double value) => [least - value, value - most];

    /// <summary>The suite's equalities hold within 1e-4, and its optima count on that.</summary>
    private static double[] Zero(double value) => Within(-1e-4, 1e-4, value);
}
