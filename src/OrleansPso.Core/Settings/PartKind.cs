namespace OrleansPso.Core.Settings;

/// <summary>One choice for a part of the swarm, as a problem file names it.</summary>
/// <param name="Name">The value of <c>kind</c>.</param>
/// <param name="Description">One sentence, for editors.</param>
/// <param name="Parameters">The other keys of its table.</param>
/// <param name="Create">Takes a value for each parameter, in order. Throws <see cref="ArgumentException"/> for one out of range.</param>
internal sealed record PartKind<T>(string Name, string Description, IReadOnlyList<PartParameter> Parameters, Func<double[], T> Create);

/// <summary>A number that a part takes. One without a default must be given.</summary>
internal sealed record PartParameter(string Name, double? Default, string Description, bool IsWhole = false);
