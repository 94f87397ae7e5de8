using System.Globalization;

namespace OrleansPso.Benchmarks;

/// <summary>Reads a symmetric problem of G. Reinelt's TSPLIB with EUC_2D or GEO distances, rounded as its published optima assume.</summary>
internal static class Tsplib
{
    // The library defines GEO distances with these very digits.
    private const double Pi = 3.141592;
    private const double EarthRadius = 6378.388;

    public static MixedProblem Read(string path)
    {
        string[] lines = [.. File.ReadLines(path).Select(line => line.Trim())];
        Func<double[], double[], double> distance = lines.First(line => line.StartsWith("EDGE_WEIGHT_TYPE", StringComparison.Ordinal)).Split(':')[1].Trim() switch
        {
            "EUC_2D" => Euclidean,
            "GEO" => Geographic,
            var type => throw new InvalidDataException($"{path}: distances must be EUC_2D or GEO, but are {type}."),
        };
        double[][] cities = [.. lines.SkipWhile(line => line != "NODE_COORD_SECTION").Skip(1).TakeWhile(line => line is not ("EOF" or "")).Select(Coordinates)];
        var distances = Array.ConvertAll(cities, from => Array.ConvertAll(cities, to => distance(from, to)));
        return new(Path.GetFileNameWithoutExtension(path), [Variable.Permutation("tour", cities.Length)], Length);

        double Length(double[] tour)
        {
            var length = 0.0;
            for (var i = 0; i < tour.Length; i++)
            {
                length += distances[(int)tour[i]][(int)tour[(i + 1) % tour.Length]];
            }

            return length;
        }
    }

    private static double[] Coordinates(string line) =>
        [.. line.Split(' ', StringSplitOptions.RemoveEmptyEntries).Skip(1).Select(text => double.Parse(text, CultureInfo.InvariantCulture))];

    private static double Euclidean(double[] from, double[] to) => Math.Floor(double.Hypot(from[0] - to[0], from[1] - to[1]) + 0.5);

    private static double Geographic(double[] from, double[] to)
    {
        var (north, otherNorth, east) = (Radians(from[0]), Radians(to[0]), Radians(from[1]) - Radians(to[1]));
        var cosine = (Math.Sin(north) * Math.Sin(otherNorth)) + (Math.Cos(north) * Math.Cos(otherNorth) * Math.Cos(east));
        return Math.Floor((EarthRadius * Math.Acos(Math.Min(cosine, 1))) + 1);

        // The two decimals are minutes.
        static double Radians(double angle) => Pi * (Math.Truncate(angle) + (5 * (angle - Math.Truncate(angle)) / 3)) / 180;
    }
}
