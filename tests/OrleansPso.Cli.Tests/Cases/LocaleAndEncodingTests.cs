using System.Text;
using System.Text.Json;

namespace OrleansPso.Cli.Tests;

public sealed class LocaleAndEncodingTests
{
    public LocaleAndEncodingTests() => Needs.SlowTests();

    [Fact]
    public async Task Files_arguments_and_results_do_not_depend_on_the_locale()
    {
        Assert.Equal(await Observe("C"), await Observe("de_DE.UTF-8"));

        static async Task<string[]> Observe(string locale)
        {
            using var problem = Case.OfScript(
                """echo $1 $(cat deck variables.json) "${LC_ALL:-$LC_NUMERIC}" >> "$SHARED/log"; echo $1""", evaluations: 20, "templates = ['deck']");
            problem.Folder.Write("my problem/deck", "{{x}} {{x:F3}} {{x:E2}}");
            problem.Environment["LC_ALL"] = problem.Environment["LANG"] = locale;

            var (summary, rows) = await problem.FinishAsync();
            Assert.Equal(20, problem.Log().Length);
            return [summary.Text("best"), .. rows.History(), .. problem.Log().Order(StringComparer.Ordinal)];
        }
    }

    [Fact]
    public async Task A_problem_file_gives_the_same_result_however_it_was_saved()
    {
        const string Toml = """
            # Größe in µm
            goal = "minimize"
            seed = 1
            variables = { x = { min = -5, max = 5 }, metal = { choices = ["Stahl", "Weißblech"] } }
            objective.expression = 'x^2 + (metal == "Stahl")'
            stop.evaluations = 50
            """;
        var typed = Toml.Replace("minimize", "Minimize", StringComparison.Ordinal).ReplaceLineEndings("\r\n");

        var clean = await Best(Encoding.UTF8.GetBytes(Toml));
        Assert.Equal("Weißblech", JsonElement.Parse(clean).Text("variables.metal"));
        foreach (var encoding in new[] { Encoding.UTF8, Encoding.Unicode, Encoding.Latin1 })
        {
            Assert.Equal(clean, await Best([.. encoding.Preamble, .. encoding.GetBytes(typed)]));
        }

        static async Task<string> Best(byte[] file)
        {
            using var problem = new Case("");
            problem.Folder.Write(Case.ProblemFile, file);
            return (await problem.RunAsync()).Expect().Json().Text("best");
        }
    }

    [Fact]
    public async Task Fortran_output_from_Windows_is_read_and_a_comma_is_explained()
    {
        using var problem = Case.OfScript(@"case $1 in 0.[5-9]*) echo 1,234;; *) printf '\357\273\2771.5D+03\r\n';; esac", evaluations: 16);

        var (summary, rows) = await problem.FinishAsync("--set", "swarm.method=classic");

        Assert.Equal(1500, summary.Number("best.value"));
        Assert.Contains("'1,234', which is ambiguous", rows.First(row => row.Text("status") == "failed").Text("error"));
    }
}
