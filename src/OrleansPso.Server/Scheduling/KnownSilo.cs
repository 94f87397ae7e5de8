using OrleansPso.Core.Trials;
using OrleansPso.Server.Protocol;

namespace OrleansPso.Server.Scheduling;

/// <summary>What a coordinator knows of one silo from its reports.</summary>
internal sealed class KnownSilo(SiloAddress address, SiloHealth health) : Leaseholder
{
    private long _lastResult;

    public SiloAddress Address => address;

    public SiloHealth Health => health;

    public long LastReport { get; private set; }

    /// <summary>How many evaluations of this run it has room for.</summary>
    public int Slots { get; private set; }

    /// <inheritdoc cref="SlotReport.Share"/>
    public int Share { get; private set; }

    /// <summary>Whether it has fewer slots than one evaluation asks for.</summary>
    public bool IsShortOfCores { get; private set; }

    /// <summary>What holds its evaluations up, in its own words.</summary>
    public string[] Delays { get; private set; } = [];

    public bool IsProbing { get; private set; }

    /// <summary>Whether it was told that there is no work, and so must be woken.</summary>
    public bool IsAsleep { get; set; } = true;

    public bool IsUsable => Slots > 0 && health.State != SiloState.Quarantined;

    /// <summary>How many of a silo's own slots one evaluation takes.</summary>
    public static int SlotsEach(SlotReport report, int cores) => report.HasJobs ? 1 : Math.Clamp(report.Slots, 1, cores);

    /// <summary>False for a result that it has sent before.</summary>
    public bool TakeResult(SlotResult result)
    {
        if (result.Ended <= _lastResult)
        {
            return false;
        }

        _lastResult = result.Ended;
        return true;
    }

    /// <summary>False for a report that a later one has overtaken.</summary>
    public bool TakeReport(SlotReport report, int cores)
    {
        if (report.Number <= LastReport)
        {
            return false;
        }

        var each = SlotsEach(report, cores);
        LastReport = report.Number;
        Slots = report.Slots / each;
        Share = Math.Max(report.Share / each, Math.Min(report.Share, 1));
        IsShortOfCores = report is { Slots: > 0, HasJobs: false } && each < cores;
        Delays = report.Delays;
        IsProbing = report.Holding.Contains(LaunchRequest.ProbeKey);
        return true;
    }

    public void BeginProbe() => IsProbing = true;
}
