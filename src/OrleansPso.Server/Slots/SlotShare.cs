using OrleansPso.Server.Protocol;

namespace OrleansPso.Server.Slots;

/// <summary>One run's part of a silo's slots. The pool's lock guards it.</summary>
internal sealed class SlotShare(string runId)
{
    private TaskCompletionSource _signal = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public string RunId => runId;

    /// <summary>Each bundle of requests that is being worked on, with the slots that it takes.</summary>
    public Dictionary<LaunchRequest[], int> Running { get; } = [];

    public int Busy { get; set; }

    /// <summary>How many slots an evaluation takes, as the coordinator last said.</summary>
    public int SlotsEach { get; set; } = 1;

    /// <summary>Results that the coordinator has not acknowledged, oldest first.</summary>
    public List<SlotResult> Outbox { get; } = [];

    /// <summary>Free slots set aside for the call that is under way, or for the next.</summary>
    public int Reserved { get; set; }

    public bool WantsWork { get; set; }

    /// <summary>Whether the coordinator last said that it has points waiting for a slot.</summary>
    public bool HasBacklog { get; set; }

    /// <summary>Whether there was news after the last report was made, so that its reply may be out of date.</summary>
    public bool HasNews { get; set; }

    /// <summary>Breaks ties between runs with equal shares, in favor of the one that waited longer.</summary>
    public long LastServed { get; set; }

    /// <summary>Completes when there is a reason to call the coordinator.</summary>
    public Task Signalled => _signal.Task;

    public bool IsIdle => Running.Count == 0 && Outbox.Count == 0 && Reserved == 0;

    public void Signal() => _signal.TrySetResult();

    public void ClearSignal() => _signal = new(TaskCreationOptions.RunContinuationsAsynchronously);
}
