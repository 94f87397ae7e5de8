using OrleansPso.Core.Methods.Guided.Distributions;
using OrleansPso.Core.Methods.Guided.Searches;
using OrleansPso.Core.Numerics;
using OrleansPso.Core.Results;
using OrleansPso.Core.Space;
using OrleansPso.Core.Swarm;
using OrleansPso.Core.Swarm.Messages;

namespace OrleansPso.Core.Methods.Guided.Coordinates;

/// <summary>Changes one variable of the best known point at a time, which finds what CMA-ES can't where variables act on their own.</summary>
internal sealed class CoordinateSearch(SwarmSetup setup, Layout layout, SearchPlan plan) : Search(plan)
{
    // A real moves by a share of its range between these, evenly over the orders of magnitude.
    private const double ShortestStep = 0.03;
    private const double LongestStep = 1;

    private readonly Mutations _mutations = new(setup.Space);
    private int _results;

    protected override void Hear(SharedResult result) => _results += result.IsOwn ? 1 : 0;

    protected override void Advise(Briefing briefing, Observation? best, Advice advice)
    {
        (advice.HasLearned, advice.IsFinished) = (true, _results >= Plan.Results);
        foreach (var mover in advice.IsFinished ? [] : briefing.Movers)
        {
            var random = setup.RandomFor(mover.Particle, mover.Iteration, Purpose.Velocity);
            advice.Bests.Add(best is null ? default : new(best.Position, Proposal: ChangeOneVariable(best.Position, ref random)));
        }
    }

    protected override void Write(BinaryWriter writer) => writer.Write(_results);

    protected override void Read(BinaryReader reader) => _results = reader.ReadInt32();

    private double[] ChangeOneVariable(double[] from, ref RandomStream random)
    {
        var position = from.AsSpan().ToArray();
        var d = layout.Free[random.NextInt(layout.Free.Length)];
        if (!layout.IsReal(d))
        {
            _mutations.Apply(position, d, ref random);
            return position;
        }

        position[d] += layout.Width(d) * ShortestStep * Math.Pow(LongestStep / ShortestStep, random.NextDouble()) * ((2 * random.NextInt(2)) - 1);
        position[d] = layout.Contains(position) ? position[d] : random.NextDouble(layout.Lower[d], layout.Upper[d]);
        return position;
    }
}
