namespace OrleansPso.Core.Numerics;

/// <summary>What random numbers are drawn for. Each purpose has its own stream. Renumbering would change every seeded run.</summary>
internal enum Purpose
{
    Placement = 0,
    Strata = 1,
    Velocity = 2,
    Inertia = 3,
    Boundary = 4,
    Links = 5,
    Adaptation = 6,
    Mutation = 7,
    Decoding = 8,
    Sketch = 9,
    ProgramSeed = 10,
}
