using OrleansPso.Core.Numerics;
using OrleansPso.Core.Results;
using OrleansPso.Core.Space;
using OrleansPso.Core.Swarm.State;

namespace OrleansPso.Core.Swarm.Movement;

/// <summary>Pushes a particle that keeps proposing known or rejected points further and further out, in the end to anywhere.</summary>
internal sealed class Perturbation(SearchSpace space, Mutations mutations)
{
    // A swarm over reals may pause at a bound for a step or two, and should then still be the method that the user chose.
    private const int RepeatsAllowedAmongReals = 2;
    private const int RepeatsBeforeRedraw = 8;
    private const int ChangesPerRepeat = 4;
    private const int ScoutSpacing = 4;

    // Every second proposal is then a uniform draw, and the last unseen point of N escapes 20·N of those once in 500 million runs.
    private const int ProposalsPerKnownPoint = 40;
    private const int FewestProposals = 10_000;
    private const int FewestIterations = 30;

    private readonly bool _hasDiscrete = mutations.Free.Any(d => space.VariableAt(d).Step > 0);

    /// <summary>How many proposals in a row may bring nothing new before the space counts as used up.</summary>
    public static long Patience(int particles, long evaluations) =>
        Math.Max(FewestProposals, ((long)FewestIterations * particles) + (ProposalsPerKnownPoint * evaluations));

    public void Apply(ParticleState state, ref RandomStream random)
    {
        var repeats = state.Repeats - (_hasDiscrete ? 0 : RepeatsAllowedAmongReals);
        if (repeats <= 0 || mutations.Free.Length == 0)
        {
            return;
        }

        // While a particle has met no feasible point, it is needed to bring the violation down. Only a few go looking elsewhere.
        if (state.BestFitness is { HasValue: false, IsFailed: false } && state.Index % ScoutSpacing != 0)
        {
            return;
        }

        // A repeat says that the points around its best are used up, so the particle takes its next one as its best, even if worse.
        if (_hasDiscrete && state.Fitness.HasValue)
        {
            state.BestFitness = Fitness.Failed;
        }

        if (repeats >= RepeatsBeforeRedraw && random.NextInt(2) == 0)
        {
            space.Draw(state.Position, ref random);
            return;
        }

        space.RankPermutations(state.Position);
        for (var changes = 1 + random.NextInt(ChangesPerRepeat * Math.Min(repeats, RepeatsBeforeRedraw)); changes > 0; changes--)
        {
            mutations.Apply(state.Position, mutations.Free[random.NextInt(mutations.Free.Length)], ref random);
        }
    }
}
