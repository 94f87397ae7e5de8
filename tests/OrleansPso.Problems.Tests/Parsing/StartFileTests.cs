using System.Text;
using OrleansPso.Problems.Files;
using OrleansPso.Problems.Parsing;
using OrleansPso.Problems.Text;
using static OrleansPso.Problems.Tests.SampleProblems;

namespace OrleansPso.Problems.Tests;

public class StartFileTests
{
    private const string Variables = """
        [variables]
        x = { min = -5000, max = 5000 }
        metal = { choices = ["stähl", "=1+1"] }
        vent = { type = "boolean" }
        [objective]
        expression = "x"
        [[start]]
        file = "s.csv"

        """;

    private const string Export = """
        iteration,particle,status,value,feasible,x,variables.value,metal,outputs.x,error,silo,started,seconds
        1,0,ok,5,true,1,0.5,a,99,,s,2026-01-01T10:00:00Z,1
        1,1,failed,,false,2,0.5,a,,"exit 1
        on two lines",s,2026-01-01T10:00:00Z,1
        1,2,ok,-9,false,3,0.5,a,99,,s,2026-01-01T10:00:00Z,1
        1,3,ok,-1,true,4,0.25,'-b,99,,s,2026-01-01T10:00:00Z,1
        2,0,ok,-1,true,4,0.25,'-b,99,,s,2026-01-01T10:00:00Z,1
        2,1,ok,7,true,5,0.5,a,99,,s,2026-01-01T10:00:00Z,1
        """;

    [Theory]
    [InlineData("x,metal,vent\n1.5,stähl,true\n-1234.25,'=1+1,false\n")]
    [InlineData("x;metal;vent\r\n1,5;stähl;WAHR\r\n-1.234,25;=1+1;FALSCH\r\n")]
    [InlineData("x\tmetal\tvent\r1.5\tstähl\t1\r−1 234.25\t=1+1\t0\r")]
    [InlineData("sep=;\nFirst guesses, by x\n\nVent; X ;METAL;\nyes;1,5E+00; STÄHL ;\n;;;\n\nno;-1234,25;=1+1\n;;;\n")]
    [InlineData(",\"x\",\"metal\",\"vent\",note\n0,\"1,5\",\"stähl\",True,first\n1,\"-1,234.25\",\"=1+1\",False,second")]
    public void A_file_reads_the_same_however_a_spreadsheet_saved_it(string csv)
    {
        foreach (var encoding in new[] { new UTF8Encoding(false), Encoding.UTF8, Encoding.Unicode, CodePagesEncodingProvider.Instance.GetEncoding(1252)! })
        {
            var file = new ProblemFile("s.csv", [.. encoding.Preamble, .. encoding.GetBytes(csv)], Executable: false);

            Assert.Equal([[1.5, 0, 1], [-1234.25, 1, 0]], ProblemLoader.Parse(new("p.toml", Variables, [], [file])).Setup.Starts);
        }
    }

    [Theory]
    [InlineData(",number,value,datetime_start,duration,params_value,params_x,state\n0,0,9.1,2026-01-01 10:00:00.1,0 days 00:00:01,2.5,1.5,COMPLETE\n1,1,,,,,3,FAIL")]
    [InlineData("%eval_id interface             x \tvalue   obj_fn \n1            NO_ID           1.5  2.5      9.1 \n2            NO_ID             3  nan      0.2 \n")]
    [InlineData("%x value\n1.5 2.5\n3 nan")]
    [InlineData("\"\",\"x\",\"value\"\n\"1\",1.5,2.5\n\"2\",3,NA\n")]
    [InlineData("\"\";\"x\";\"value\"\n\"1\";1,5;2,5\n\"2\";3;NA\n")]
    [InlineData("\"x\" \"value\"\n\"1\" 1.5 2.5\n\"second try\" 3 NA\n")]
    [InlineData("# x,value\n1.500000000000000000e+00,2.500000000000000000e+00\n3.000000000000000000e+00,nan\n# the end\n")]
    [InlineData("# x value\n1.500000000000000000e+00 2.500000000000000000e+00\n3.000000000000000000e+00 nan\n")]
    [InlineData("1.500000000000000000e+00 2.500000000000000000e+00\n3.000000000000000000e+00 nan\n")]
    public void Files_of_Optuna_Dakota_R_and_numpy_are_read(string table)
    {
        const string Problem = "start = 's.csv'\nobjective.expression = 'x'\n[variables]\nx = { min = -4, max = 6 }\nvalue = { min = -4, max = 6 }";

        var problem = ProblemLoader.Parse(new("p.toml", Problem, [], [new("s.csv", Encoding.UTF8.GetBytes(table), Executable: false)]));

        Assert.Equal([[1.5, 2.5], [3, double.NaN]], problem.Setup.Starts);
    }

    [Theory]
    [InlineData("x\n1.234", 1.234)]
    [InlineData("x\n0,234", 0.234)]
    [InlineData("x\n1,234\n2,5", 1.234)]
    [InlineData("x;vent\n1.234;true\n2.5;true", 1.234)]
    [InlineData("x;vent\n1.234;true\n2.000,5;true", 1234)]
    [InlineData("x,vent\n\"1,234\",true\n\"2,000.5\",true", 1234)]
    [InlineData("x\nNaN", double.NaN)]
    public void Other_cells_settle_which_mark_is_decimal(string csv, double first) => Assert.Equal(first, ReadWith(Variables, ("s.csv", csv)).Setup.Starts[0][0]);

    [Theory]
    [InlineData("x;vent\n1,234;true", 2, "'1,234' is ambiguous; write 1,2340 if it has decimals, or 1234 if it is whole")]
    [InlineData("x;vent\n2,5;true\n1.234;true", 3, "'1.234' is ambiguous")]
    [InlineData("x,vent\n1,5,true", 2, "with decimal commas, separate the columns by semicolons")]
    [InlineData("run id x vent\n7 1 true", 2, "the row has 3 cells, but the header has 4")]
    [InlineData("x\n\n\n1.2.3", 4, "x: '1.2.3' is not a number")]
    [InlineData("status,value,feasible,x\nok.,1,true,1", 2, "the status is 'ok.'")]
    [InlineData("x\n9000", 2, "outside its bounds")]
    [InlineData("x,metal\n1,gold", 2, "'gold' is not a choice of 'metal'")]
    [InlineData("metal\nsta\u0308hl", 2, @"'sta\u0308hl' is not a choice")]
    [InlineData("x,metl\n1,stähl", 1, "did you mean 'metal'?")]
    [InlineData("x,X\n1,2", 1, "two columns stand for 'x'")]
    [InlineData("1,2,3\n4,5,6", 1, "no column is named after a variable")]
    [InlineData("x,metal\n", 1, "no rows")]
    [InlineData("\n\n", 1, "empty")]
    [InlineData("PK\u0003\u0004", 1, "save it as CSV")]
    public void A_doubtful_file_is_refused_with_its_own_line(string csv, int line, string cause) =>
        AssertRefused(() => ReadWith(Variables, ("s.csv", csv)), $"s.csv:{line}", cause);

    [Fact]
    public void An_empty_cell_is_the_empty_choice_where_there_is_one() =>
        Assert.Equal([[2, 1]], ReadWith(Variables.Replace("=1+1", "").Replace("vent =", "#"), ("s.csv", "x,metal\n2,")).Setup.Starts);

    [Fact]
    public void Columns_that_are_ignored_or_absent_are_mentioned()
    {
        var notices = ReadWith(Variables, ("s.csv", "x,metal,comment\n1,stähl,good")).Notices;

        Assert.Contains("s.csv: these columns are not variables, and are ignored: comment.", notices);
        Assert.Contains("s.csv: these variables have no column, and are drawn: vent.", notices);
    }

    [Fact]
    public void Too_many_rows_are_refused_unless_fewer_are_asked_for()
    {
        var csv = "x\n" + string.Join('\n', Enumerable.Repeat(1, ProblemLimits.StartPoints + 1));

        AssertRefused(() => ReadWith(Variables, ("s.csv", csv)), "p.toml:7", "limit is 10,000 start points");
        Assert.Equal(3, ReadWith(Variables + "rows = 3", ("s.csv", csv)).Setup.Starts.Count);
    }

    [Theory]
    [InlineData("minimize", 9, "rows = 9", new[] { 4.0, 1, 5, 3 })]
    [InlineData("minimize", 9, "", new[] { 4.0, 1 })]
    [InlineData("maximize", 9, "rows = 1", new[] { 5.0 })]
    [InlineData("maximize", 4, "rows = 1", new[] { 1.0 })]
    public void An_export_gives_its_best_distinct_rows_that_still_fit(string goal, int max, string rows, double[] expected) =>
        Assert.Equal(expected, FromExport(goal, max, rows).Select(point => point[0]));

    [Fact]
    public void An_exports_renamed_columns_and_guarded_text_are_understood() => Assert.Equal([4, 0.25, 1], FromExport("minimize", 9, "")[0]);

    [Fact]
    public void An_export_of_which_nothing_fits_is_refused() => AssertRefused(() => FromExport("minimize", 0, ""), "s.csv:2", "outside its bounds");

    private static IReadOnlyList<double[]> FromExport(string goal, int max, string rows) => ReadWith(
        $$"""
        goal = "{{goal}}"
        swarm.particles = 5
        [variables]
        x = { min = 0, max = {{max}} }
        value = { min = 0, max = 1 }
        metal = { choices = ["a", "-b"] }
        [objective]
        expression = "x"
        [[start]]
        file = "s.csv"
        {{rows}}
        """,
        ("s.csv", Export)).Setup.Starts;
}
