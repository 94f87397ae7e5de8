using OrleansPso.Problems.Expressions;

namespace OrleansPso.Problems.Model;

/// <summary>One entry of <c>[goals]</c>.</summary>
/// <param name="Name">Of an output or a derived value.</param>
/// <param name="Goal">Whether lower or higher is better.</param>
/// <param name="Formula">Gives its number.</param>
internal sealed record NamedGoal(string Name, Goal Goal, Formula Formula);
