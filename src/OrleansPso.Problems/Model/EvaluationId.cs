namespace OrleansPso.Problems.Model;

/// <summary>Names one evaluation within a run.</summary>
internal readonly record struct EvaluationId(long Iteration, int Particle);
