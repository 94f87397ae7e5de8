namespace OrleansPso;

/// <summary>A learning factor that the method's <see cref="Adaptation"/> publishes.</summary>
internal sealed class AdaptedFactor(Func<Directive, double> read) : LearningFactor
{
    public static LearningFactor Cognitive { get; } = new AdaptedFactor(directive => directive.Cognitive);

    public static LearningFactor Social { get; } = new AdaptedFactor(directive => directive.Social);

    internal override double Weight(Directive directive) => read(directive);
}
