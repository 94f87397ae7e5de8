using System.Text.RegularExpressions;

namespace OrleansPso.Problems.Model;

/// <summary>A number to read from a command's results.</summary>
/// <param name="Name">What expressions call it.</param>
/// <param name="Pattern">Its last match holds the number: in the first group, or as a whole if there is no group.</param>
/// <param name="File">Where to look, relative to the evaluation's directory; null for stdout.</param>
internal sealed record OutputSpec(string Name, Regex Pattern, string? File);
