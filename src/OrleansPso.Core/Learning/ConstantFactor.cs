namespace OrleansPso;

internal sealed class ConstantFactor(double value) : LearningFactor
{
    internal override double Weight(Directive directive) => value;
}
