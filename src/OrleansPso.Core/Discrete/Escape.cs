namespace OrleansPso;

/// <summary>Pushes a particle that keeps proposing known or rejected points further and further out, in the end to anywhere.</summary>
internal sealed class Escape(SearchSpace space, Mutations mutations)
{
    // A swarm over reals may pause at a bound for a step or two, and is then still the method that the user chose.
    private const int RepeatsAllowedAmongReals = 2;
    private const int RepeatsBeforeRedraw = 8;

    // The last unseen point of N escapes 20·N uniform draws once in 500 million runs, and every second draw is uniform.
    private const int DrawsPerPoint = 40;
    private const long MostDraws = 2_000_000;
    private const long FewestDraws = 10_000;
    private const int FewestIterations = 50;

    private readonly int _allowed = space.Variables.Any(variable => variable.Step > 0) ? 0 : RepeatsAllowedAmongReals;

    public long Patience(int particles)
    {
        var sweep = DrawsPerPoint * space.Cardinality;
        return Math.Max(sweep <= MostDraws ? (long)sweep : 0, Math.Max(FewestDraws, (long)FewestIterations * particles));
    }

    public void Apply(ParticleState state, ref RandomStream random)
    {
        var repeats = state.Repeats - _allowed;
        if (repeats <= 0 || mutations.Free.Length == 0)
        {
            return;
        }

        if (repeats >= RepeatsBeforeRedraw && random.NextInt(2) == 0)
        {
            space.Draw(state.Position, ref random);
            return;
        }

        space.RankPermutations(state.Position);
        for (var changes = 1 + random.NextInt(Math.Min(repeats, RepeatsBeforeRedraw)); changes > 0; changes--)
        {
            mutations.Apply(state.Position, mutations.Free[random.NextInt(mutations.Free.Length)], ref random);
        }
    }
}
