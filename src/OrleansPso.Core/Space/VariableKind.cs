namespace OrleansPso.Core.Space;

/// <summary>Which values a variable takes, and so how a particle moves through them.</summary>
internal enum VariableKind
{
    Real,
    Log,
    Stepped,
    Integer,
    Choice,
    Boolean,
    Permutation,
    Fixed,
}
