namespace OrleansPso;

/// <summary>The move of most methods: <see cref="VelocityUpdate"/>, then a step by the new velocity.</summary>
internal sealed class StandardRule(SwarmSetup setup, bool constricted = false) : MoveRule(setup)
{
    public override void Move(ParticleState state, Directive directive, Guide guide)
    {
        var weights = constricted ? WeightsFor(state, directive).Constricted() : WeightsFor(state, directive);
        var random = Setup.RandomFor(state, Purpose.Velocity);
        if (Setup.Settings.Randomness == Randomness.PerDimension)
        {
            VelocityUpdate.PerDimension(state, guide.Best, weights, random);
        }
        else
        {
            VelocityUpdate.PerParticle(state, guide.Best, weights, random);
        }

        Fly(state, guide);
    }
}
