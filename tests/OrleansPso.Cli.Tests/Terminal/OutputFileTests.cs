using OrleansPso.Cli.Terminal;

namespace OrleansPso.Cli.Tests;

public sealed class OutputFileTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task A_failure_half_way_leaves_the_old_file_and_no_other()
    {
        var path = _folder.Write("out.csv", "old");

        await Assert.ThrowsAsync<TimeoutException>(() => OutputFile.WriteAsync(path, async stream =>
        {
            await stream.WriteAsync(new byte[100_000]);
            throw new TimeoutException();
        }));

        Assert.Equal("old", File.ReadAllText(Assert.Single(Directory.GetFiles(_folder.Path))));
    }

    [Fact]
    public async Task A_link_stays_a_link_and_a_private_file_private()
    {
        Needs.Unix();
        var file = new FileInfo(_folder.Write("private.csv", "old"));
        var link = File.CreateSymbolicLink(_folder.PathOf("link.csv"), file.Name);
        if (!OperatingSystem.IsWindows())
        {
            file.UnixFileMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        }

        await OutputFile.WriteAsync(link.FullName, stream => stream.WriteAsync("new"u8.ToArray()).AsTask());

        Assert.Equal("new", File.ReadAllText(file.FullName));
        Assert.Equal(UnixFileMode.UserRead | UnixFileMode.UserWrite, new FileInfo(file.FullName).UnixFileMode);
    }

    [Theory]
    [InlineData(".", "it is a folder")]
    [InlineData("missing/out.csv", "its folder does not exist")]
    public async Task A_place_that_cannot_be_written_is_bad_usage(string path, string cause) =>
        (await Assert.ThrowsAsync<UsageException>(() => OutputFile.WriteAsync(_folder.PathOf(path), _ => Task.CompletedTask))).Message.Mentions(cause);
}
