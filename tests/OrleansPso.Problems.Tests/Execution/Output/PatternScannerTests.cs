using System.Text.RegularExpressions;
using OrleansPso.Problems.Execution.Output;
using OrleansPso.Problems.Model;

namespace OrleansPso.Problems.Tests;

public sealed class PatternScannerTests
{
    [Theory]
    [InlineData(@"gain = (\S+)")]
    [InlineData(@"([0-9.]+) dB")]
    public void A_match_is_read_whole_wherever_the_window_cuts_it(string pattern)
    {
        const string Line = "\ngain = 1234.5678 dB\n";
        int[] edges = [0, PatternScanner.MaxMatchLength, 2 * PatternScanner.MaxMatchLength];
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

    private static double Scan(Regex pattern, params string[] pieces)
    {
        var scanner = new PatternScanner([new OutputSpec("gain", pattern, null)]);
        foreach (var piece in pieces)
        {
            scanner.Append(piece);
        }

        Dictionary<string, double> found = [];
        scanner.Finish("stdout", found);
        return found["gain"];
    }
}
