using System.Diagnostics;
using OrleansPso.Execution.Families.Windows;
using OrleansPso.Problems.Files;

namespace OrleansPso.Execution.Tests;

public sealed class WindowsRulesTests
{
    /// <summary>On Unix, .NET splits a line of arguments by the rules of Windows' C runtime.</summary>
    [Fact]
    public void A_program_gets_any_text_as_it_was()
    {
        Needs.Unix();
        var random = new Random(1);
        string[] arguments = [.. Enumerable.Range(0, 500).Select(_ => random.GetString("a \\\"\t&%", random.Next(6)))];
        var line = WindowsCommandLine.Of(new("a.exe", arguments, "", [])).Line["\"a.exe\"".Length..];

        using var echo = Process.Start(new ProcessStartInfo("printf", $"%s| {line}") { RedirectStandardOutput = true })!;

        Assert.Equal(arguments, echo.StandardOutput.ReadToEnd().Split('|')[..^1]);
    }

    [Theory]
    [InlineData("run.BAT", "", "a&echo.7", true)]
    [InlineData("run.cmd", "", "a|b", true)]
    [InlineData("cmd.exe", "", "a>b", true)]
    [InlineData("run.bat", "%PATH%", "", true)]
    [InlineData("run.bat", "a\nb", "", true)]
    [InlineData("run.bat", "\" & calc", "", true)]
    [InlineData("run.bat", "C:\\R&D", "two words (1,5)", false)]
    [InlineData("cmd.exe", "echo %TEMP% & exit", "", false)]
    [InlineData("run.exe", "%PATH%", "a&echo.7", false)]
    public void Text_is_refused_only_where_cmd_would_act_on_it(string program, string argument, string choice, bool isRefused) =>
        Assert.Equal(isRefused, WindowsCommandLine.Objection(program, [argument], [choice]) is not null);

    [Theory]
    [InlineData("aux.dat", true)]
    [InlineData("mesh/COM1/a", true)]
    [InlineData("Nul", true)]
    [InlineData("run:1.txt", true)]
    [InlineData("deck.", true)]
    [InlineData("DECK.inp", true)]
    [InlineData("auxiliary.dat", false)]
    [InlineData("a.aux", false)]
    [InlineData("com10", false)]
    public void A_name_is_refused_if_Windows_would_take_it_for_something_else(string path, bool isRefused) =>
        Assert.Equal(isRefused, ShippedPaths.ObjectionOnWindows(["deck.inp", path], []) is not null);
}
