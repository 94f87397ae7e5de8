namespace OrleansPso.Benchmarks;

/// <summary>Two classic designs with constraints, in inches and pounds. The limits keep their own units, as a user would write them.</summary>
internal static class EngineeringProblems
{
    private const double Load = 6000;
    private const double Overhang = 14;
    private const double YoungModulus = 30e6;
    private const double ShearModulus = 12e6;

    /// <summary>The cost of a cylinder with hemispherical heads that holds 750 cubic feet.</summary>
    public static MixedProblem PressureVessel { get; } = new(
        "pressure vessel",
        [
            Variable.Stepped("shell", 0.0625, 6.1875, 0.0625),
            Variable.Stepped("head", 0.0625, 6.1875, 0.0625),
            Variable.Real("radius", 10, 200),
            Variable.Real("length", 10, 200),
        ],
        x => (0.6224 * x[0] * x[2] * x[3]) + (1.7781 * x[1] * x[2] * x[2]) + (3.1661 * x[0] * x[0] * x[3]) + (19.84 * x[0] * x[0] * x[2]),
        x => (0.0193 * x[2]) - x[0],
        x => (0.00954 * x[2]) - x[1],
        x => 1_296_000 - (Math.PI * x[2] * x[2] * (x[3] + (4 * x[2] / 3))),
        x => x[3] - 240);

    /// <summary>The cost of a bar welded to a wall, within limits on shear, bending, deflection and buckling.</summary>
    public static MixedProblem WeldedBeam { get; } = new(
        "welded beam",
        [Variable.Real("weld", 0.1, 2), Variable.Real("seam", 0.1, 10), Variable.Real("height", 0.1, 10), Variable.Real("width", 0.1, 2)],
        x => (1.10471 * x[0] * x[0] * x[1]) + BarCost(x),
        x => ShearStress(weld: x[0], seam: x[1], height: x[2]) - 13_600,
        x => (6 * Load * Overhang / (x[3] * x[2] * x[2])) - 30_000,
        x => x[0] - x[3],
        x => (0.10471 * x[0] * x[0]) + BarCost(x) - 5,
        x => 0.125 - x[0],
        x => (4 * Load * Math.Pow(Overhang, 3) / (YoungModulus * Math.Pow(x[2], 3) * x[3])) - 0.25,
        x => Load - BucklingLoad(height: x[2], width: x[3]));

    private static double BarCost(double[] x) => 0.04811 * x[2] * x[3] * (Overhang + x[1]);

    private static double ShearStress(double weld, double seam, double height)
    {
        var arm = (weld + height) / 2;
        var radius = double.Hypot(seam / 2, arm);
        var polarMoment = 2 * Math.Sqrt(2) * weld * seam * ((seam * seam / 12) + (arm * arm));
        var direct = Load / (Math.Sqrt(2) * weld * seam);
        var torsional = Load * (Overhang + (seam / 2)) * radius / polarMoment;
        return Math.Sqrt((direct * direct) + (direct * torsional * seam / radius) + (torsional * torsional));
    }

    private static double BucklingLoad(double height, double width) =>
        4.013 * YoungModulus * height * Math.Pow(width, 3) / (6 * Overhang * Overhang)
        * (1 - (height / (2 * Overhang) * Math.Sqrt(YoungModulus / (4 * ShearModulus))));
}
