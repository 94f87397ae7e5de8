using System.Text.RegularExpressions;
using OrleansPso.Execution.Output;
using OrleansPso.Problems.Model;

namespace OrleansPso.Execution.Tests;

public sealed class PatternScannerTests
{
    [Theory]
    [InlineData(@"gain = (\S+)")]
    [InlineData(@"([0-9.]+) dB")]
    public void A_match_is_read_whole_wherever_the_window_cuts_it(string pattern)
    {
        const string Line = "\ngain = 1234.5678 dB\n";
        int[] edges = [0, PatternSearch.MaxMatchLength, 2 * PatternSearch.MaxMatchLength];
        foreach (var before in edges.SelectMany(edge => Enumerable.Range(PatternScanner.WindowLength - edge - Line.Length, Line.Length + 1)))
        {
            Assert.Equal(1234.5678, Scan(new Regex(pattern), new string('x', before), Line, new string('x', 100_000)));
        }
    }

    [Fact]
    public void The_last_match_wins_however_much_noise_follows()
    {
        var noise = new string('x', 3 * PatternScanner.WindowLength);

        Assert.Equal(2, Scan(new Regex(@"gain = (\S+)"), "gain = 1\n", noise, "gain = 2\n", noise));
    }

    [Fact]
    public void A_pattern_that_backtracks_for_ever_fails_the_evaluation()
    {
        var pattern = new Regex(@"^(a|aa)+\1b", RegexOptions.None, TimeSpan.FromMilliseconds(20));

        Assert.Contains("took too long", Assert.Throws<EvaluationFailedException>(() => Scan(pattern, new string('a', 200))).Message);
    }

    [Fact]
    public void All_matches_are_read_once_each_across_windows()
    {
        var lines = Enumerable.Range(0, 150_000).Select(i => $"  node {i}.5 end\n");
        var finding = Find(new("gain", new(@"node (\S+)"), null, TakesAll: true), string.Concat(lines));

        Assert.Equal(Enumerable.Range(0, 150_000).Select(i => i + 0.5), (double[])finding.Value);
        Assert.Equal("150,000 lines matched in stdout", finding.Count);
    }

    [Theory]
    [InlineData(false, "loss=0.01\nloss=nan\n", "loss=nan")]
    [InlineData(false, "epoch 9 acc=0.5 loss=0.01\nepoch 10 acc=nan loss=inf\nbye", "loss=inf")]
    [InlineData(false, "loss=0.01\nloss=diverged", "loss=diverged")]
    [InlineData(true, "loss=0.01\nloss=NaN\nloss=0.02\n", "loss=NaN")]
    [InlineData(false, "loss=nan\nloss=0.01\nbest loss: none\n", null)]
    [InlineData(true, "loss=0.01\nlearning rate nan\nloss=0.02\n", null)]
    public void A_line_that_begins_alike_and_does_not_match_gets_a_notice(bool takesAll, string text, string? line)
    {
        var notice = Find(new("loss", new("loss=([-+0-9.eE]+)"), null, takesAll), text).Notice;

        Assert.True(line is null ? notice is null : notice?.Contains(line) == true, notice);
    }

    [Theory]
    [InlineData("gain_500 = 0.1\ngain_5000 = 0.2\n", false)]
    [InlineData("gain_500 = 0.1\ngain_500 = nan\n", true)]
    public void Names_that_differ_in_their_digits_do_not_begin_alike(string text, bool hasNotice) =>
        Assert.Equal(hasNotice, Find(new("gain", new("gain_500 = ([0-9.]+)"), null), text).Notice is not null);

    private static double Scan(Regex pattern, params string[] pieces) => (double)Find(new("gain", pattern, null), pieces).Value;

    private static Finding Find(PatternOutput output, params string[] pieces)
    {
        var scanner = new PatternScanner([output]);
        foreach (var piece in pieces)
        {
            scanner.Append(piece);
        }

        return scanner.Finish("stdout").Single();
    }
}
