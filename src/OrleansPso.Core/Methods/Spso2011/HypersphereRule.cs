using System.Buffers;
using OrleansPso.Core.Numerics;
using OrleansPso.Core.Swarm;
using OrleansPso.Core.Swarm.State;

namespace OrleansPso.Core.Methods.Spso2011;

/// <summary>
/// v ← w·v + x′ − x, with x′ at a uniform distance, in a uniform direction, within the hypersphere around G that touches x.
/// G = x + (c1·(p − x) + c2·(g − x))/3, or x + c1·(p − x)/2 for a particle that leads its own neighborhood.
/// </summary>
internal sealed class HypersphereRule(SwarmSetup setup) : MoveRule(setup)
{
    public override void Move(ParticleState state, StepParameters parameters, in NeighborhoodBest lBest)
    {
        var weights = Setup.WeightsFor(state, state.Iteration, parameters);
        var (own, social) = lBest.Leader == state.Index ? (weights.Cognitive / 2, 0) : (weights.Cognitive / 3, weights.Social / 3);
        var random = Setup.RandomFor(state, Purpose.Velocity);
        var (metric, x) = (Setup.Metric, state.Position);
        var direction = ArrayPool<double>.Shared.Rent(x.Length);
        var (squaredRadius, squaredLength) = (0.0, 0.0);
        for (var d = 0; d < x.Length; d++)
        {
            var toCentre = (own * (state.BestPosition[d] - x[d])) + (social * (lBest.Position![d] - x[d]));
            state.Velocity[d] = (weights.Inertia * state.Velocity[d]) + toCentre;

            // The sphere is round with every range scaled to 1, so that a variable's unit doesn't matter.
            var scaled = toCentre * metric.InverseWidths[d];
            direction[d] = metric.Widths[d] > 0 ? random.NextNormal() : 0;
            (squaredRadius, squaredLength) = (squaredRadius + (scaled * scaled), squaredLength + (direction[d] * direction[d]));
        }

        var stretch = squaredLength > 0 ? random.NextDouble() * Math.Sqrt(squaredRadius / squaredLength) : 0;
        for (var d = 0; d < x.Length; d++)
        {
            state.Velocity[d] += stretch * direction[d] * metric.Widths[d];
        }

        ArrayPool<double>.Shared.Return(direction);
        Fly(state, lBest.Steering);
    }
}
