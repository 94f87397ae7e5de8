using OrleansPso.Core.Results;
using OrleansPso.Problems.Model;

namespace OrleansPso.Server.Protocol;

/// <summary>A run's coordinator, as the silos' slots see it.</summary>
[Alias("pso.work-source")]
internal interface IWorkSource : IGrainWithStringKey
{
    /// <summary>
    /// Hands in results and takes new points. A report says all that its silo holds, and a result is sent until it is
    /// acknowledged, so any call may be lost or repeated. A silo makes one call at a time for each run.
    /// </summary>
    [Alias("exchange")]
    Task<WorkReply> Exchange(SlotReport report);
}

/// <summary>A launch, as its silo gets it.</summary>
[GenerateSerializer, Immutable, Alias("pso.request")]
internal sealed record LaunchRequest(long Trial, long Iteration, int Particle, double[] Point)
{
    /// <summary>What a report lists for a probe, which is no launch of an open trial.</summary>
    public const long ProbeKey = 0;

    /// <summary>Whether the trial has succeeded before, and is only evaluated to see whether the silo works.</summary>
    [Id(0)]
    public bool IsProbe { get; init; }

    public TrialId Id => new(Trial, Iteration, Particle);

    /// <summary>What a report lists while its silo holds it.</summary>
    public long Key => IsProbe ? ProbeKey : Trial;

    public static LaunchRequest For(TrialId id, double[] point) => new(id.Number, id.Iteration, id.Particle, point);
}

/// <summary>What a silo tells a coordinator.</summary>
/// <param name="Silo">Who reports.</param>
/// <param name="Number">Rises with each report, so that one that was overtaken can be told.</param>
/// <param name="Slots">All of the silo's slots, or 0 if it takes no more work.</param>
/// <param name="Share">How many of them this run can count on beside the other runs.</param>
/// <param name="Free">The slots it has set aside for this run's next points.</param>
/// <param name="Holding">The key of each request that it is working on, or whose result must wait for the next report.</param>
/// <param name="Results">Finished, and not yet acknowledged.</param>
[GenerateSerializer, Immutable, Alias("pso.slot-report")]
internal sealed record SlotReport(SiloAddress Silo, long Number, int Slots, int Share, int Free, long[] Holding, SlotResult[] Results)
{
    /// <summary>Whether each slot is a job of a batch scheduler, which has as many cores as it asks for.</summary>
    [Id(0)]
    public bool HasJobs { get; init; }

    /// <summary>A sentence for each thing that holds the silo's evaluations up.</summary>
    [Id(1)]
    public string[] Delays { get; init; } = [];
}

[GenerateSerializer, Immutable, Alias("pso.slot-result")]
internal sealed record SlotResult(LaunchRequest Request, Evaluation Evaluation, string Silo, DateTime StartedUtc, double Seconds)
{
    /// <summary>When it began, on the count that numbers its silo's reports.</summary>
    [Id(0)]
    public long Began { get; set; }

    /// <summary>When it ended, on the same count.</summary>
    [Id(1)]
    public long Ended { get; set; }

    /// <summary>Whether the failure is that the silo could not even start the objective.</summary>
    [Id(2)]
    public bool CouldNotStart { get; init; }

    /// <summary>Roughly, in a message.</summary>
    public long Bytes => (sizeof(double) * (long)Request.Point.Length) + Evaluation.Bytes;
}

internal enum ReplyKind
{
    /// <summary>The report's results are safe with the coordinator.</summary>
    Acknowledged,

    /// <summary>The coordinator is recovering or waits for the database. Keep the results, and call again.</summary>
    Later,

    /// <summary>The run is no longer running. End its evaluations.</summary>
    Over,
}

/// <summary>A coordinator's answer to a report.</summary>
/// <param name="Kind">What became of the report.</param>
/// <param name="Work">For each slot, one request, or many where evaluating costs less than a message.</param>
/// <param name="HasMore">Whether another free slot would get work too. If not, the silo is woken when there is some.</param>
/// <param name="SlotsEach">How many of the silo's slots each piece of work takes.</param>
[GenerateSerializer, Immutable, Alias("pso.work-reply")]
internal sealed record WorkReply(ReplyKind Kind, LaunchRequest[][] Work, bool HasMore, int SlotsEach = 1)
{
    public static WorkReply Later { get; } = new(ReplyKind.Later, [], false);

    public static WorkReply Over { get; } = new(ReplyKind.Over, [], false);
}
