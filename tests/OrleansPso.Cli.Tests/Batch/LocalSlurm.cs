using System.Diagnostics;

namespace OrleansPso.Cli.Tests;

/// <summary>A real Slurm on loopback, without accounting: one node of eight cores, where <c>urgent</c> jobs preempt <c>short</c> ones.</summary>
internal sealed class LocalSlurm : IDisposable
{
    private readonly TempFolder _folder = new();
    private Process? _controller;
    private Process? _node;

    private LocalSlurm(string settings) => Environment = new()
    {
        ["SLURM_CONF"] = _folder.Write("slurm.conf", $"""
            ClusterName=test
            SlurmctldHost=localhost(127.0.0.1)
            SlurmctldPort={FreePort.Next()}
            SlurmdPort={FreePort.Next()}
            CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
            AuthType=auth/none
            CredType=cred/none
            SlurmUser={System.Environment.UserName}
            SlurmdUser={System.Environment.UserName}
            StateSaveLocation={_folder.Path}
            SlurmdSpoolDir={_folder.Path}
            SlurmctldPidFile={_folder.PathOf("controller.pid")}
            SlurmdPidFile={_folder.PathOf("node.pid")}
            SlurmctldLogFile={_folder.PathOf("controller.log")}
            SlurmdLogFile={_folder.PathOf("node.log")}
            MailProg=/bin/true
            ProctrackType=proctrack/linuxproc
            SlurmdParameters=config_overrides
            SelectType=select/cons_tres
            SelectTypeParameters=CR_CPU_Memory
            DefMemPerCPU=500
            SchedulerParameters=batch_sched_delay=0,sched_interval=1
            PreemptType=preempt/partition_prio
            PreemptMode=REQUEUE
            ReturnToService=2
            KillWait=2
            {settings}
            NodeName=localhost NodeAddr=127.0.0.1 CPUs=8 RealMemory=8000
            PartitionName=short Nodes=ALL Default=YES
            PartitionName=urgent Nodes=ALL PriorityTier=2
            """),
    };

    /// <summary>What makes Slurm's programs use this one.</summary>
    public Dictionary<string, string?> Environment { get; }

    public static async Task<LocalSlurm> StartAsync(string settings = "")
    {
        Needs.SlowTests();
        Array.ForEach(["slurmctld", "slurmd", "sbatch"], program => Needs.Program(program));
        var slurm = new LocalSlurm(settings);
        slurm.StartController();
        slurm._node = slurm.Start("slurmd", "-D", "-N", "localhost");
        await Eventually.True(() => slurm.Run("sinfo", "--noheader", "--format=%T").Contains("idle", StringComparison.Ordinal));
        return slurm;
    }

    public void StartController() => _controller = Start("slurmctld", "-D", "-i");

    /// <summary>It saves its jobs first.</summary>
    public void StopController()
    {
        Run("scontrol", "shutdown", "slurmctld");
        _controller!.WaitForExit();
    }

    /// <summary>One of squeue's fields for each job in these states.</summary>
    public string[] Jobs(string states = "all", string field = "%i") =>
        Run("squeue", "--noheader", $"--states={states}", $"--format={field}").Split('\n', StringSplitOptions.RemoveEmptyEntries);

    public string Run(string program, params string[] arguments)
    {
        using var process = Start(program, arguments);
        var output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return output;
    }

    public void Dispose()
    {
        if (!_controller!.HasExited)
        {
            Run("scancel", "--me", "--signal=KILL", "--full");
        }

        Array.ForEach([_node!, _controller], daemon => daemon.Kill(entireProcessTree: true));
        _folder.Dispose();
    }

    private Process Start(string program, params string[] arguments)
    {
        var start = new ProcessStartInfo(Needs.Program(program), arguments) { WorkingDirectory = _folder.Path, RedirectStandardOutput = true, RedirectStandardError = true };
        start.Environment["SLURM_CONF"] = Environment["SLURM_CONF"];
        var process = Process.Start(start)!;
        process.BeginErrorReadLine();
        return process;
    }
}
