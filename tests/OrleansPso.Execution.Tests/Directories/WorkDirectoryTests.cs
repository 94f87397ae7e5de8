using OrleansPso.Core.Results;
using OrleansPso.Execution.Directories;
using OrleansPso.Execution.Processes;

namespace OrleansPso.Execution.Tests;

public sealed class WorkDirectoryTests
{
    /// <summary>Fails for a negative x, and leaves a folder that can't be deleted as it is.</summary>
    private const string Script = "mkdir locked; echo $1 > locked/x; chmod 500 locked; case $1 in -*) exit 1;; esac; echo $1";

    [Fact]
    public void Only_the_best_and_the_first_failures_are_kept()
    {
        using var rig = Rig.Shell(Script, goal: "maximize");

        var kept = new double[] { 1, 3, 2 }.Concat(Enumerable.Repeat(-1.0, 15)).Select(x => rig.Evaluate(x).KeptDirectory).ToList();
        rig.Host.Dispose();

        Assert.Equal(2 + WorkDirectory.MaxFailedKept, kept.Count(directory => directory is not null));
        Assert.Equal(kept.Skip(1).OfType<string>().Order(), Directory.GetDirectories(rig.Work).Order());
        Assert.Equal("3.0\n", File.ReadAllText(Path.Combine(kept[1]!, "locked", "x")));
        Assert.True(OperatingSystem.IsWindows() || File.GetUnixFileMode(kept[1]!) == Folders.OwnerOnly);
        Folders.Remove(rig.Work);
    }

    [Fact]
    public void A_feasible_point_beats_a_better_value_and_ties_go_to_the_earlier_evaluation()
    {
        using var rig = Rig.Shell("echo $1", "[constraints]\nenough = 'value >= 2'");

        foreach (var (iteration, particle, x) in new[] { (1, 0, 1), (3, 0, 2), (2, 7, 2), (2, 5, 2), (2, 6, 2), (4, 0, 0) })
        {
            rig.Host.Evaluate(new TrialId((10 * iteration) + particle, iteration, particle), [x], default);
        }

        Assert.Equal(["best-2-5"], Directory.GetDirectories(rig.Work, "best*").Select(Path.GetFileName));
    }

    [Fact]
    public void After_a_kill_the_best_is_remembered_and_leftovers_are_removed()
    {
        using var rig = Rig.Shell("echo $1");
        var best = rig.Evaluate(1).KeptDirectory!;
        rig.Folder.Write("work/running-0badf00d/7/mesh", "half written");

        using (var resumed = rig.NewHost())
        {
            Assert.Null(resumed.Evaluate(new TrialId(2, 2, 0), [2], default).KeptDirectory);
            Assert.Equal(best, resumed.Evaluate(new TrialId(1, 1, 0), [1], default).KeptDirectory);
        }

        Assert.Equal([best], Directory.GetDirectories(rig.Work));
    }

    [Fact]
    public void A_place_that_cannot_be_written_is_no_evaluation()
    {
        using var rig = Rig.Shell("echo 1");
        rig.Folder.Write("work", "a file is in the way");

        Assert.Contains(rig.Work, Assert.Throws<ObjectiveUnavailableException>(() => rig.Evaluate(0)).Message);
    }
}
