namespace OrleansPso.Cli.Tests;

public class SystemdUnitTests
{
    private const string Installed = "/opt/orleanspso/pso";

    private static readonly string Unit = File.ReadAllText(Repository.PathOf("deploy/pso-silo.service"));

    [Fact]
    public async Task Systemd_finds_nothing_wrong_with_it() => Assert.Empty(await VerifyAsync(Unit));

    [Fact]
    public async Task A_misspelled_setting_would_be_noticed() =>
        Assert.Contains("KillMod", await VerifyAsync(Unit.Replace("KillMode", "KillMod")), StringComparison.Ordinal);

    [Fact]
    public void It_starts_a_silo_with_what_pso_accepts() =>
        DeployTools.AssertPsoAccepts(Unit.Split('\n').Single(line => line.StartsWith($"ExecStart={Installed} ", StringComparison.Ordinal)).Split(' ')[1..^1]);

    /// <summary>What systemd-analyze says about the unit. It only warns of most mistakes, so its exit code is not enough.</summary>
    private static async Task<string> VerifyAsync(string unit)
    {
        var analyze = Needs.Program("systemd-analyze");
        using var folder = new TempFolder();
        var path = folder.Write("pso-silo.service", unit.Replace(Installed, $"\"{Path.Combine(AppContext.BaseDirectory, "pso")}\""));

        var result = (await DeployTools.RunAsync(folder.Path, analyze, "verify", path)).Expect(0);
        return string.Join('\n', result.Stderr.Split('\n').Where(line => line.Contains("pso-silo", StringComparison.Ordinal)));
    }
}
