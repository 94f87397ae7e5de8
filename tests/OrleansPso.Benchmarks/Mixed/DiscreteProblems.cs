namespace OrleansPso.Benchmarks;

/// <summary>Made-up problems, one for each way in which an objective may depend on variables that have no order.</summary>
internal static class DiscreteProblems
{
    public static MixedProblem[] All() => [Assignment(20), FlowShop(20, 10), Deadlines(40), Knapsack(60), SpinGlass(60), Coloring(40, 4), Design(4, 6)];

    /// <summary>Places machines on a grid, so that the goods that flow between them travel least.</summary>
    private static MixedProblem Assignment(int size)
    {
        const int columns = 5;
        var flows = Links(size, 4 * size, seed: 1);
        return new($"assignment of {size}", [Variable.Permutation("place", size)], place =>
            flows.Sum(flow => flow.Weight * Distance((int)place[flow.From], (int)place[flow.To])));

        static int Distance(int a, int b) => Math.Abs((a / columns) - (b / columns)) + Math.Abs((a % columns) - (b % columns));
    }

    /// <summary>The time until every job has passed through a row of machines.</summary>
    private static MixedProblem FlowShop(int jobs, int machines)
    {
        var durations = Table(jobs, machines, seed: 2);
        return new($"flow shop of {jobs} jobs", [Variable.Permutation("order", jobs)], order =>
        {
            var freeAt = new double[machines];
            foreach (var job in order)
            {
                for (var m = 0; m < machines; m++)
                {
                    freeAt[m] = Math.Max(freeAt[m], m == 0 ? 0 : freeAt[m - 1]) + durations[(int)job][m];
                }
            }

            return freeAt[^1];
        });
    }

    /// <summary>The weighted lateness of jobs on one machine.</summary>
    private static MixedProblem Deadlines(int count)
    {
        var jobs = Array.ConvertAll(Table(count, 3, seed: 3), row => (Duration: row[0], Weight: Math.Ceiling(row[1] / 10), Due: row[2] * count / 4));
        return new($"deadlines of {count} jobs", [Variable.Permutation("order", count)], order =>
        {
            var clock = 0.0;
            return order.Select(job => jobs[(int)job]).Sum(job => job.Weight * Math.Max(0, (clock += job.Duration) - job.Due));
        });
    }

    /// <summary>The value left behind when only so much weight can be carried.</summary>
    private static MixedProblem Knapsack(int count)
    {
        var items = Array.ConvertAll(Table(count, 2, seed: 4), row => (Weight: row[0], Value: row[0] + row[1]));
        var capacity = items.Sum(item => item.Weight) / 2;
        return new(
            $"knapsack of {count} booleans",
            [Variable.Boolean("take").Array(count)],
            take => items.Select((item, i) => (1 - take[i]) * item.Value).Sum(),
            take => items.Select((item, i) => take[i] * item.Weight).Sum() - capacity);
    }

    /// <summary>The weight of the links that are broken, where half of them want equal switches and half unequal ones.</summary>
    private static MixedProblem SpinGlass(int count)
    {
        var links = Links(count, 3 * count, seed: 5);
        return new($"spin glass of {count} booleans", [Variable.Boolean("spin").Array(count)], spin =>
            links.Where((link, i) => spin[link.From] == spin[link.To] == (i % 2 == 0)).Sum(link => link.Weight));
    }

    /// <summary>The interference between linked transmitters that share a channel.</summary>
    private static MixedProblem Coloring(int count, int channels)
    {
        var links = Links(count, 8 * count, seed: 6);
        return new($"channels of {count} choices", [Variable.Choice("channel", channels).Array(count)], channel =>
            links.Where(link => channel[link.From] == channel[link.To]).Sum(link => link.Weight));
    }

    /// <summary>Parts that each have a material, and a size and a count whose best values depend on it.</summary>
    private static MixedProblem Design(int parts, int materials)
    {
        var table = Table(parts * materials, 3, seed: 7);
        Variable[] variables =
            [Variable.Choice("material", materials).Array(parts), Variable.Real("size", 0, 100).Array(parts), Variable.Integer("count", 0, 10).Array(parts)];
        return new($"design of {parts} choices, reals and integers", variables, x => Enumerable.Range(0, parts).Sum(part =>
        {
            var material = table[(part * materials) + (int)x[part]];
            var (sizeError, countError) = (x[parts + part] - material[1], (10 * x[(2 * parts) + part]) - material[2]);
            return material[0] + (((sizeError * sizeError) + (countError * countError)) / 50);
        }));
    }

    private static double[][] Table(int rows, int columns, int seed)
    {
        var random = new Random(seed);
        return [.. Enumerable.Range(0, rows * columns).Select(_ => (double)random.Next(1, 100)).Chunk(columns)];
    }

    private static (int From, int To, double Weight)[] Links(int nodes, int count, int seed)
    {
        var random = new Random(seed);
        return [.. Enumerable.Range(0, count).Select(i => (i % nodes, ((i % nodes) + random.Next(1, nodes)) % nodes, (double)random.Next(1, 10)))];
    }
}
