using System.Text.RegularExpressions;
using OrleansPso.Problems.Tables;

namespace OrleansPso.Problems.Tests;

public sealed class NumberTableTests
{
    [Theory]
    [InlineData("time,v\n0.5,10\n1,-2.5\n")]
    [InlineData("Run 7;\nStation;4711\n\nTime (s);V [mV]\n0,5;10\n\n1;-2,5\nTotal;7,5\n")]
    [InlineData("time\tv\ns\tmV\n0,5\t10\n1\t-2,5\t\n")]
    [InlineData("\"\",\"time\",\"v\",\"note\"\n\"1\",0.5,10,\"a, b\"\n\"2\",1,-2.5,\n")]
    [InlineData("\"time\" \"v\"\n\"1\" 0.5 10\n\"2\" 1 -2.5\n")]
    [InlineData("time,v\n,-\n0.5,10\n1,-2.5\n")]
    [InlineData("site,time,v\nnorth,0.5,10\nsouth,1,-2.5\n")]
    [InlineData("# made by a model\n# time  v\n5.0D-01 1.0D+01 # first\n# halfway\n1.0E+00-2.5E+00\n")]
    [InlineData("2\n time [s]  v(out)\n ------ ------\n 0.5 10\n WARNING: step 2 was cut\n 1 -2.5\nCPU time 3 s\n")]
    [InlineData("| time | v |\n|---|---|\n| 0.5 | 10 |\n| 1 | -2.5 |\n")]
    [InlineData("Node Voltage\nin 0\n\nIndex   time   v\n-------\n0\t0.5\t10\t\n\f\nIndex   time   v\n-------\n1\t1\t-2.5\t\n")]
    public void A_table_is_read_as_people_and_simulators_write_it(string text)
    {
        var table = new NumberTable("t", text, new());

        Assert.Equal([[0.5, 1], [10, -2.5]], [Column(table, "time"), Column(table, "v")]);
    }

    [Theory]
    [InlineData(" stresses for step 1\n\n 9 9\n\n stresses for step 2\n\n 0.5 10\n 1 -2.5\n\n strains\n\n 7 7\n 8 8\n 9 9\n", 2)]
    [InlineData("stresses\n0.5 10\n1 -2.5\nStep 2\n7 7\n", 1)]
    [InlineData("# stresses\n0.5,10\n1,-2.5\n# strains\n7,7\n", 1)]
    [InlineData("stresses\n0.5 10\n\f\nstresses\n1 -2.5\n", 1)]
    public void With_after_it_is_the_last_such_table_up_to_the_next_text(string text, int headings)
    {
        var table = new NumberTable("t", text, new(["time", "v"], new Regex("stresses")));

        Assert.Equal([10, -2.5], Column(table, "v"));
        Assert.Equal(headings, table.Headings);
    }

    [Theory]
    [InlineData("time,v\n1,2\n2,abc\n", "t:3: 'abc' in the column 'v' is not a number")]
    [InlineData("time v\n1 2\n2 ******\n", "t:3: '******'")]
    [InlineData("time v\n1 2\n2 NaN\n", "t:3: 'NaN'")]
    [InlineData("time v\n1 2\n2 3\n3\n", "t:4: the row has 1 cells")]
    [InlineData("time;v\n1;2\nO.5;3\n3;4\n4;5\n", "t:3: 'O.5 3' interrupts")]
    [InlineData("time;v\nO.5;3\n3;4\n4;5\n", "t:2: 'O.5 3' interrupts")]
    [InlineData("time v\n1 2\n2 3\nsecond case\n1 4\n2 5\n3 6\n", "t:4: 'second case' interrupts")]
    [InlineData("time;v\n1;1,234\n", "ambiguous")]
    [InlineData("time,v,v\n1,2,3\n", "2 columns that 'v' could mean")]
    [InlineData("time,volts\n1,2\n", "no column 'v'; expected one of: time, volts")]
    [InlineData("1 2\n3 4\n", "columns = [...]")]
    [InlineData("nothing here\n", "no row of numbers")]
    public void What_could_be_misread_is_refused(string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<FormatException>(() => Column(new("t", text, new()), "v")).Message);

    [Theory]
    [InlineData("time,v\n2024-01-02,1\n2024-01-13T12:00:00Z,2", null)]
    [InlineData("time,v\n2024/01/02 01:00+01:00,1\n2024-01-13 12:00,2", null)]
    [InlineData("time;v\n02.01.2024;1\n13.01.24 12:00;2", null)]
    [InlineData("time,v\n1/2/2024,1\n1/13/2024 12:00 PM,2", null)]
    [InlineData("time,v\n2/1/2024,1\n13/1/2024 12:00,2", true)]
    [InlineData("time,v\n2-Jan-24,1\n\"Jan 13, 2024 12:00\",2", null)]
    [InlineData("time hour v\n2024-01-02 00:00 1\n2024-01-13 12:00:00 2", null)]
    public void Dates_are_days_since_1970(string text, bool? dayFirst) => Assert.Equal([19724, 19735.5], Column(new("t", text, new(DayFirst: dayFirst)), "time"));

    [Fact]
    public void Dates_that_no_cell_settles_need_day_first()
    {
        const string Text = "time,v\n01/02/2024,1\n01/03/2024,2";

        Assert.Contains("day_first", Assert.Throws<FormatException>(() => Column(new("t", Text, new()), "time")).Message);
        Assert.Equal([19754, 19783], Column(new("t", Text, new(DayFirst: true)), "time"));
    }

    private static double[] Column(NumberTable table, string name) => table.Read(table.Find(name), missing: null);
}
