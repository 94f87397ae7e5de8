using System.Globalization;
using System.Numerics;

namespace OrleansPso.Cli.Tests;

/// <summary>The examples' answers by other means than their own simulations.</summary>
internal static class ExactAnswers
{
    /// <summary>The last two columns of a CSV file.</summary>
    public static IEnumerable<(double First, double Second)> ReadPairs(string file) =>
        File.ReadLines(Repository.PathOf($"examples/{file}")).Skip(1).Select(line => line.Split(','))
            .Select(cells => (double.Parse(cells[^2], CultureInfo.InvariantCulture), double.Parse(cells[^1], CultureInfo.InvariantCulture)));

    /// <summary>With linear drag the flight has a closed form. Newton's method finds the landing, coming from far beyond it.</summary>
    public static double Throw(double degrees, double mass)
    {
        var velocity = Complex.FromPolarCoordinates(Math.Sqrt(2 * 50 / mass), double.DegreesToRadians(degrees));
        var lag = mass / 0.02;
        var (terminal, time) = (9.81 * lag, 100.0);
        for (var i = 0; i < 40; i++)
        {
            var decay = Math.Exp(-time / lag);
            var height = ((velocity.Imaginary + terminal) * lag * (1 - decay)) - (terminal * time);
            time -= height / (((velocity.Imaginary + terminal) * decay) - terminal);
        }

        return velocity.Real * lag * (1 - Math.Exp(-time / lag));
    }

    /// <summary>Held and Karp's recurrence: the shortest way home from a town, through all that are not yet visited.</summary>
    public static double ShortestTour(Complex[] towns)
    {
        Dictionary<(int, int), double> known = [];
        return Home(0, 1);

        double Home(int from, int visited) => known.TryGetValue((from, visited), out var length) ? length : known[(from, visited)] =
            Enumerable.Range(0, towns.Length).Where(next => (visited & (1 << next)) == 0)
                .Select(next => (towns[next] - towns[from]).Magnitude + Home(next, visited | (1 << next)))
                .DefaultIfEmpty((towns[0] - towns[from]).Magnitude).Min();
    }

    /// <summary>The squared errors against the scope's readings of a series circuit with 1 µF, in closed form.</summary>
    public static double StepResponseError(double henries, double ohms)
    {
        var decay = ohms / (2 * henries);
        var rate = Math.Sqrt((1e6 / henries) - (decay * decay));
        return File.ReadLines(Repository.PathOf("examples/ngspice-fit/scope.csv")).Skip(1).Where(line => !line.EndsWith(','))
            .Select(line => Array.ConvertAll(line.Split(','), cell => double.Parse(cell, CultureInfo.InvariantCulture)))
            .Sum(row => Math.Pow(1 - (Math.Exp(-decay * row[0]) * (Math.Cos(rate * row[0]) + (decay / rate * Math.Sin(rate * row[0])))) - row[1], 2));
    }

    /// <summary>The root-mean-square error of the damped oscillator's closed form.</summary>
    public static double RingdownError(double stiffness, double damping, double pull)
    {
        var decay = damping / (2 * 1.5);
        var omega = Math.Sqrt((stiffness / 1.5) - (decay * decay));
        double Position(double time) => pull * Math.Exp(-decay * time) * (Math.Cos(omega * time) + (decay / omega * Math.Sin(omega * time)));
        return Math.Sqrt(ReadPairs("calibration/ringdown.csv").Average(sample => Math.Pow(Position(sample.First) - sample.Second, 2)));
    }
}
