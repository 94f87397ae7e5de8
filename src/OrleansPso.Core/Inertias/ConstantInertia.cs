namespace OrleansPso;

internal sealed class ConstantInertia(double value) : Inertia
{
    internal override double Weight(SwarmSetup setup, ParticleState state, Directive directive) => value;
}
