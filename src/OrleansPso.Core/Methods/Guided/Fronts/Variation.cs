using OrleansPso.Core.Methods.Guided.Distributions;
using OrleansPso.Core.Numerics;
using OrleansPso.Core.Results;
using OrleansPso.Core.Space;

namespace OrleansPso.Core.Methods.Guided.Fronts;

/// <summary>Random changes to a position that need no model. Each stays within the bounds.</summary>
internal sealed class Variation(FrontTuning tuning, SearchSpace space, Layout layout, List<Observation> front, List<Observation> known)
{
    private readonly Mutations _mutations = new(space);

    /// <summary>Half the time a share of the difference between two known results, which follows the lie of the front. Otherwise a few mutations.</summary>
    public double[] Of(double[] leader, ref RandomStream random)
    {
        var position = leader.AsSpan().ToArray();
        var results = front.Count > 3 && random.NextDouble() < 0.5 ? front : known;
        if (results.Count > 1 && random.NextDouble() < 0.5)
        {
            var one = results[random.NextInt(results.Count)].Position;
            var other = results[random.NextInt(results.Count)].Position;
            var share = random.NextDouble();
            Array.ForEach(layout.Ordered, d => position[d] += share * (one[d] - other[d]));
            layout.Clamp(position);
        }

        for (var more = layout.Free.Length > 0 && layout.AreSame(position, leader); more; more = random.NextDouble() < 0.5)
        {
            Mutate(position, layout.Free[random.NextInt(layout.Free.Length)], ref random);
        }

        return position;
    }

    public void Mutate(double[] position, int d, ref RandomStream random)
    {
        if (layout.IsReal(d))
        {
            position[d] += layout.Width(d) * tuning.WidestMutation * Math.Pow(0.1, random.NextDouble()) * random.NextNormal();
            layout.Clamp(position);
        }
        else
        {
            _mutations.Apply(position, d, ref random);
        }
    }

    /// <summary>A normal step in every ordered variable, or a longer one in just one. The scale is a share of each range.</summary>
    public double[] Step(double[] from, double scale, ref RandomStream random)
    {
        var position = from.AsSpan().ToArray();
        var isAlongOne = random.NextDouble() < tuning.AlongOneVariable;
        foreach (var d in isAlongOne ? [layout.Ordered[random.NextInt(layout.Ordered.Length)]] : layout.Ordered)
        {
            position[d] += (isAlongOne ? 2 : 1) * scale * layout.Width(d) * random.NextNormal();
        }

        layout.Clamp(position);
        return position;
    }
}
