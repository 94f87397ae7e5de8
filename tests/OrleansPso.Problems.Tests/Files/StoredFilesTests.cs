using OrleansPso.Problems.Text;
using static OrleansPso.Problems.Tests.SampleProblems;

namespace OrleansPso.Problems.Tests;

public class StoredFilesTests
{
    [Theory]
    [InlineData("../../x")]
    [InlineData("a/../../x")]
    [InlineData("/x")]
    [InlineData(@"..\x")]
    [InlineData("C:x")]
    [InlineData(".. /x")]
    [InlineData("a//x")]
    [InlineData("a\0x")]
    [InlineData("")]
    public void A_path_that_could_leave_the_directory_is_refused(string path) => AssertRefused(() => ReadWith(Plane, (path, "")), "p.toml", "is refused");

    [Theory]
    [InlineData("a", "given twice")]
    [InlineData("a/b", "both a file and a folder")]
    public void Paths_that_clash_are_refused(string second, string cause) => AssertRefused(() => ReadWith(Plane, ("a", ""), (second, "")), "p.toml", cause);

    [Fact]
    public void Too_many_files_are_refused() => AssertRefused(
        () => ReadWith(Plane, [.. Enumerable.Range(0, ProblemLimits.ShippedFiles + 1).Select(i => ($"f{i}", ""))]), "p.toml", "limit of 10,000 files");

    [Fact]
    public void A_stored_problem_never_reaches_the_disk()
    {
        using var folder = new TempFolder();
        var path = folder.Write("private.txt", "text");

        AssertRefused(() => Read($"{Simulated}files = ['{path}']"), "p.toml:6", "there is no file");
    }
}
