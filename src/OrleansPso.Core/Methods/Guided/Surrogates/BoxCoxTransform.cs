namespace OrleansPso.Core.Methods.Guided.Surrogates;

/// <summary>
/// A Box-Cox transform of the objective's values, ((f − floor)/unit + shift)^power. It keeps their order,
/// and with the right power a cone or a steep wall becomes a quadratic.
/// </summary>
internal readonly record struct BoxCoxTransform(double Floor, double Unit, double Power, double Shift)
{
    private const double PowerStep = 0.15;
    private const double ShiftStep = 1.5;

    public static BoxCoxTransform Linear => new(0, 1, 1, 1);

    public static BoxCoxTransform Read(BinaryReader reader) => new(reader.ReadDouble(), reader.ReadDouble(), reader.ReadDouble(), reader.ReadDouble());

    public void Write(BinaryWriter writer)
    {
        writer.Write(Floor);
        writer.Write(Unit);
        writer.Write(Power);
        writer.Write(Shift);
    }

    /// <summary>The same curve, from the least of some values to their median, or to the next above the least if many tie.</summary>
    public BoxCoxTransform Spanning(IEnumerable<double> values)
    {
        var sorted = values.Order().ToArray();
        var unit = sorted.Skip(sorted.Length / 2).Select(value => value - sorted[0]).FirstOrDefault(rise => rise > 0, 1);
        return this with { Floor = sorted[0], Unit = Math.Min(unit, double.MaxValue) };
    }

    /// <summary>This scale and those one step away. The powers are 1 plus a multiple of the step, so never 0.</summary>
    public IEnumerable<BoxCoxTransform> Neighbors()
    {
        BoxCoxTransform[] scales =
        [
            this, this with { Power = Power + PowerStep }, this with { Power = Power - PowerStep },
            this with { Shift = Shift * ShiftStep }, this with { Shift = Shift / ShiftStep },
        ];
        return scales.Where(scale => scale is { Power: > -0.55 and < 2.25, Shift: > 0.015 and < 3.5 });
    }

    /// <summary>How far a value is above the floor, in units.</summary>
    public double Rise(double value) => (value - Floor) / Unit;

    public double Apply(double value) => (Math.Pow(Rise(value) + Shift, Power) - Math.Pow(Shift, Power)) / Power;

    /// <summary>The value that has this transform. Beyond the curve's range it is the nearest end.</summary>
    public double Invert(double transformed) => Floor + (Unit * (Math.Pow(Math.Max((Power * transformed) + Math.Pow(Shift, Power), 1e-9), 1 / Power) - Shift));

    /// <summary>By how much a value falls if its transform falls by so much.</summary>
    public double Fall(double value, double transformedFall)
    {
        var raised = Math.Max(Rise(value) + Shift, double.Epsilon);
        var share = Power * transformedFall / Math.Pow(raised, Power);
        return Unit * raised * (Power == 1 || Math.Abs(share) < 1e-6 ? share / Power : 1 - Math.Pow(Math.Max(0, 1 - share), 1 / Power));
    }

    /// <summary>The logarithm of the transform's slope, by which the likelihoods of two scales become comparable.</summary>
    public double LogSlope(double value) => (Power - 1) * Math.Log(Rise(value) + Shift);
}
