using OrleansPso.Problems.Text;
using static OrleansPso.Problems.Tests.SampleProblems;

namespace OrleansPso.Problems.Tests;

public class TomlReaderTests
{
    [Theory]
    [InlineData("method = classic", "put text in quotes")]
    [InlineData("method = “classic”", "straight quotes")]
    [InlineData("inertia = 0,7", "decimals with a point")]
    [InlineData("inertia = .7", "digit on both sides")]
    [InlineData("inertia\u00A0= 0.7", "invisible character")]
    [InlineData("inertia: 0.7", "not by a colon")]
    [InlineData("// inertia", "comment begins with #")]
    [InlineData("cache = True", "lower case")]
    [InlineData("größe = 1", "outside ASCII in quotes")]
    [InlineData("""pattern = "gain (\S+)" """, "single quotes")]
    [InlineData("method = \"classic", "not valid TOML")]
    [InlineData("[stop", "not valid TOML")]
    [InlineData("particles =", "not valid TOML")]
    public void A_syntax_error_has_its_line_and_the_likely_slip(string line, string advice) =>
        AssertRefused(() => Read($"{Plane}[swarm]\n{line}\nmode = \"sync\"\n"), "p.toml:7", advice, line.Trim());

    [Theory]
    [InlineData("[stop]\niterations = 1\niterations = 2", 8, "p.toml:7")]
    [InlineData("[stop]\niterations = 1\nIterations = 2", 8, "p.toml:7")]
    [InlineData("[variables]\nz = 1", 6, "p.toml:1")]
    [InlineData("[stop]\ntime = 1\n[stop.time]", 8, "p.toml:7")]
    public void A_repeated_key_names_both_lines(string text, int line, string first) =>
        AssertRefused(() => Read(Plane + text), $"p.toml:{line}", "given twice", first);

    [Theory]
    [InlineData("[", "]")]
    [InlineData("{a=", "}")]
    public void Deep_nesting_is_refused_with_its_line(string open, string close) => AssertRefused(
        () => Read($"{Plane}a = {string.Concat(Enumerable.Repeat(open, 100_000))}1{string.Concat(Enumerable.Repeat(close, 100_000))}"), "p.toml:6", "more than 100 deep");

    [Fact]
    public void A_very_long_dotted_key_is_refused() =>
        AssertRefused(() => Read($"{Plane}{string.Join('.', Enumerable.Repeat('a', 20_000))} = 1"), "p.toml:6", "more than 100 deep");

    [Fact]
    public void A_huge_key_with_many_entries_is_not_copied_for_each()
    {
        var text = $"{new string('a', 100_000)} = {{ {string.Join(',', Enumerable.Range(0, 2000).Select(i => $"b{i}=1"))} }}";
        var before = GC.GetAllocatedBytesForCurrentThread();

        AssertRefused(() => Read(text), "p.toml:1", "unknown key");
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 40 * ProblemLimits.Megabyte);
    }

    [Fact]
    public void Headers_dotted_keys_and_inline_tables_mean_the_same()
    {
        var problem = Read("""
            objective = { expression = "x + y" }
            variables.x.min = 1
            variables.x.max = 2
            [variables.y]
            min = 3
            max = 4
            """);

        Assert.Equal([1, 3], problem.Space.Lower);
        Assert.Equal([2, 4], problem.Space.Upper);
    }

    [Fact]
    public void No_damaged_file_gets_past_the_reader_with_another_exception()
    {
        const string Whole = """
            goal = "maximize"
            [variables]
            w = { min = 1, max = 5, size = 2, scale = "log" }
            n = { type = "integer", min = 0, max = 3 }
            m = { choices = ["a", 2, true] }
            [objective]
            command = ["sim", "{{w[0]:F3}}", "--n={{n}}"]
            value = "m == 'a' ? gain : sum(w[:1])^-n"
            timeout = "1h30m"
            [outputs]
            gain = { pattern = 'g=(\S+)', file = "o/t" }
            [constraints]
            c = { expression = "1 <= w[1] + n <= 3", tolerance = 0.1 }
            [[start]]
            w = [1, 2]
            [swarm]
            topology = { kind = "ring", neighbors = 2 }
            [stop]
            stall = { iterations = 5 }
            """;
        const string Symbols = "[]{}()=,.:\"'\\-+#\n 0e9x";
        var (random, refused) = (new Random(1), 0);
        Read(Whole);
        for (var i = 0; i < 4000; i++)
        {
            var at = random.Next(Whole.Length - 4);
            var damaged = Whole.Remove(at, random.Next(4)).Insert(at, new string(random.GetItems(Symbols.AsSpan(), random.Next(3))));
            var error = Record.Exception(() => Read(damaged));

            Assert.True(error is null or ProblemException, $"{error}\n{damaged}");
            refused += error is null ? 0 : 1;
        }

        Assert.InRange(refused, 2000, 3999);
    }
}
