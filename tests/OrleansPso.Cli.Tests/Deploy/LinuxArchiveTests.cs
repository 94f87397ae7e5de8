using System.Runtime.InteropServices;

namespace OrleansPso.Cli.Tests;

public sealed class LinuxArchiveTests
{
    [Fact]
    public async Task It_runs_an_assembly_and_writes_a_report_for_a_user_without_rights_or_dotnet()
    {
        var archive = Archives.FolderFor(RuntimeInformation.RuntimeIdentifier);
        Needs.That(Environment.IsPrivilegedProcess, "needs root, to become another user");
        using var folder = new TempFolder();
        var dotnet = Path.GetFullPath(Path.Combine(RuntimeEnvironment.GetRuntimeDirectory(), "../../.."));

        // .NET is hidden from these processes alone.
        var outcome = await DeployTools.RunAsync(folder.Path, "unshare", "--mount", "sh", "-ec", """
            cp -r "$1" truss && chown -R nobody . && mount -t tmpfs none "$2"
            pso() { setpriv --reuid=nobody --regid=nogroup --clear-groups env -i HOME="$PWD" PATH=/nowhere "$0/pso" "$@"; }
            pso run truss/problem.toml --evaluations 30 --json
            pso report problem --out report.html >&2
            """, archive, Repository.PathOf("examples/dotnet-assembly"), dotnet);

        Assert.Equal((30, 0), (outcome.Expect().Json().Number("evaluations"), outcome.Json().Number("failed")));
        File.ReadAllText(folder.PathOf("report.html")).Mentions("plotly.js");
        Assert.All(["docs/tutorial.md", "examples/formula/problem.toml", "deploy/slurm-silos.sh"], file => Assert.True(File.Exists(Path.Combine(archive, file)), file));
    }
}
