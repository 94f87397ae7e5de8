using OrleansPso.Server.Protocol;

namespace OrleansPso.Server.Tests;

/// <summary>One launch of the simulated program.</summary>
/// <param name="Request">What the coordinator asked for.</param>
/// <param name="Variables">All that the program got, inactive ones too.</param>
/// <param name="Point">The key of the active ones.</param>
/// <param name="Outputs">What it really returned. Null if it failed.</param>
internal sealed record ProgramCall(LaunchRequest Request, NamedNumbers Variables, string Point, NamedNumbers? Outputs)
{
    /// <summary>Whether its silo stopped before it knew the result to be safe.</summary>
    public bool IsCutOff { get; set; }

    /// <summary>Whether the run has paid for it, and has no excuse to lose it.</summary>
    public bool MustCount => !IsCutOff && !Request.IsProbe;
}
