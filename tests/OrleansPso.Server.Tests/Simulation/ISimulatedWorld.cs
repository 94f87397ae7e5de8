using OrleansPso.Problems.Model;
using OrleansPso.Server.Protocol;

namespace OrleansPso.Server.Tests;

/// <summary>What surrounds a <see cref="SimulatedSilo"/>: a clock, a network and an objective.</summary>
internal interface ISimulatedWorld
{
    SimulatedTime Time { get; }

    /// <summary>Whether an evaluation that begins now fails, whatever its point.</summary>
    bool IsOutage { get; }

    /// <summary>Keeps a task, so that its fault is not lost.</summary>
    void Start(Task background);

    Task<WorkReply> SendAsync(SlotReport report);

    /// <summary>How long an evaluation that begins now takes.</summary>
    double DrawSeconds();

    Evaluation Evaluate(LaunchRequest request);
}
