namespace OrleansPso.Cli.Tests;

public sealed class LuckyBestTests
{
    public LuckyBestTests() => Needs.SlowTests();

    [Fact]
    public async Task The_choice_with_the_best_mean_wins_over_the_luckiest_even_across_a_kill()
    {
        Needs.Unix();
        using var folder = new TempFolder();
        folder.Write("noisy.sh", """
            echo >> "$SHARED/log"
            while [ $(wc -l < "$SHARED/log") -gt 110 ] && [ ! -e "$SHARED/gate" ]; do sleep 0.05; done
            case $1 in a) echo $((1000 + PSO_SEED % 101 - 50));; b) echo $((1200 + PSO_SEED % 101 - 50));; c) echo $((1400 + PSO_SEED % 2001 - 1000));; esac
            """);
        folder.Write("lucky.toml", $$$"""
            seed = 1
            variables.setting = { choices = ["a", "b", "c"] }
            objective = { command = ["sh", "noisy.sh", "{{setting}}"], cache = false, env = { SHARED = '{{{folder.Path}}}' } }
            stop.evaluations = 120
            """);
        using (var killed = Pso.Start(folder.Path, "run", "lucky.toml"))
        {
            await Eventually.True(() => File.Exists(folder.PathOf("log")) && File.ReadAllLines(folder.PathOf("log")).Length > 110);
            killed.Kill();
        }

        folder.Write("gate", "");
        var shown = (await Pso.RunAsync(folder.Path, "resume", "lucky")).Expect();

        Assert.Matches(@"(?s)Best value: (9[789]|10[012])\d.*, the mean of \d\d evaluations. Its 95% interval is .*setting  a", shown.Stdout);
        Assert.DoesNotContain("steps differently", shown.Stderr, StringComparison.Ordinal);
        Assert.Contains("too few results", (await Pso.RunAsync(folder.Path, "explain", "lucky")).Expect().Stdout, StringComparison.Ordinal);
    }
}
