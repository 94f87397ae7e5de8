using System.Runtime.Versioning;
using OrleansPso.Problems.Model;
using OrleansPso.Problems.Parsing;
using OrleansPso.Problems.Text;
using static OrleansPso.Problems.Tests.SampleProblems;

namespace OrleansPso.Problems.Tests;

public sealed class DiskFilesTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Files_that_arguments_name_are_included_and_no_others()
    {
        Create("p/my sim.py", "p/data/a.dat", "p/out/old.txt", "p/other.txt", "elsewhere.dat");

        var problem = Load($"command = ['python3', 'my sim.py', '--in=./data/a.dat', 'out', '.', 'absent', '{_folder.PathOf("elsewhere.dat")}']");

        Assert.Equal(["my sim.py", "data/a.dat"], problem.Objective.Files);
        Assert.Equal("p/data/a.dat"u8.ToArray(), problem.Source.Files.Single(file => file.Path == "data/a.dat").Content);
        Assert.Equal("--in=./data/a.dat", problem.Objective.Steps[0][2]);
    }

    [Fact]
    [UnsupportedOSPlatform("windows")]
    public void A_program_keeps_its_run_bit()
    {
        Needs.Unix();
        Create("p/sim", "p/deck");
        File.SetUnixFileMode(_folder.PathOf("p/sim"), UnixFileMode.UserRead | UnixFileMode.UserExecute);

        var problem = Load("command = ['./sim', 'deck']");

        Assert.Equal([("deck", false), ("sim", true)], problem.Source.Files.Select(file => (file.Path, file.Executable)));
    }

    [Theory]
    [InlineData("'models'", "models/a.lib models/b.txt models/deep/c.lib")]
    [InlineData("'./models/'", "models/a.lib models/b.txt models/deep/c.lib")]
    [InlineData(@"'models\deep\'", "models/deep/c.lib")]
    [InlineData("'models/*.lib'", "models/a.lib")]
    [InlineData("'.'", ".hidden models/a.lib models/b.txt models/deep/c.lib p.toml")]
    [InlineData("'../library/'", "library/d.lib")]
    [InlineData("'models/a.lib', 'models/deep/../a.lib'", "models/a.lib")]
    public void Listed_files_and_folders_are_gathered_but_never_a_store(string listed, string expected)
    {
        Create("p/models/a.lib", "p/models/b.txt", "p/models/deep/c.lib", "p/.hidden", "library/d.lib");
        Create("p/.pso/work/x", "p/store/runs.db", "p/store/locks/a", "p/.git/HEAD");

        Assert.Equal(expected.Split(' '), Load($"command = ['sim']\nfiles = [{listed}]").Objective.Files);
    }

    [Fact]
    public void Files_outside_the_folder_land_inside_and_arguments_follow_them()
    {
        Create("build/sim", "models/x", "far/away/y", "far/z/1");

        var problem = Load($"command = ['../build/sim', '-m=../models/x']\nfiles = ['{_folder.PathOf("far/away/y")}', '{_folder.PathOf("far/z")}']");

        Assert.Equal(["./build/sim", "-m=models/x"], problem.Objective.Steps[0]);
        Assert.Equal(["y", "z/1", "build/sim", "models/x"], problem.Objective.Files);
        Assert.Contains(problem.Notices, notice => notice.EndsWith("directory as 'y'.", StringComparison.Ordinal));
    }

    [Fact]
    public void Two_files_that_would_land_in_one_place_are_refused()
    {
        Create("p/x", "x");

        AssertRefused(() => Load("command = ['sim', 'x', '../x']"), "p.toml:4", "would be copied to 'x'");
    }

    [Fact]
    public void The_result_of_a_run_by_hand_is_not_copied()
    {
        Create("p/out.txt", "p/variables.json");

        var problem = Load("command = ['sim', 'variables.json', 'out.txt']\nfiles = ['.']\n[outputs]\nvalue = { pattern = '.+', file = 'out.txt' }");

        Assert.Equal(["p.toml"], problem.Objective.Files);
    }

    [Fact]
    public void An_empty_folder_is_kept()
    {
        Directory.CreateDirectory(_folder.PathOf("p/results"));

        Assert.Equal(["results/.keep"], Load("command = ['sim']\nfiles = ['results/']").Objective.Files);
    }

    [Fact]
    public void The_interpreter_of_a_virtual_environment_is_started_where_it_lies()
    {
        Create("p/.venv/bin/python", "p/.venv/pyvenv.cfg", "p/sim.py");

        var problem = Load("worker = ['.venv/bin/python', 'sim.py']");

        Assert.Equal([Path.GetFullPath(_folder.PathOf("p/.venv/bin/python")), "sim.py"], problem.Objective.Steps[0]);
        Assert.Equal(["sim.py"], problem.Objective.Files);
    }

    [Fact]
    public void An_assembly_comes_with_its_dependencies()
    {
        Create("p/bin/Helper.dll", "p/bin/Model.deps.json", "p/bin/runtimes/linux-x64/native/libfast.so", "p/bin/notes.txt");
        _folder.Write("p/bin/Model.dll", "MZ");

        var spec = Load("assembly = 'bin/Model.dll'\ntype = 'Beam'").Objective;

        Assert.Equal(("bin/Model.dll", "Beam"), (spec.Assembly, spec.Type));
        Assert.Equal(["bin/Helper.dll", "bin/Model.dll", "bin/Model.deps.json", "bin/runtimes/linux-x64/native/libfast.so"], spec.Files);
    }

    [Fact]
    public void Links_are_followed_but_not_in_circles()
    {
        Needs.Unix();
        Create("p/models/a", "target");
        File.CreateSymbolicLink(_folder.PathOf("p/models/b"), "../../target");
        Directory.CreateSymbolicLink(_folder.PathOf("p/models/loop"), ".");

        var files = Load("command = ['sim']\nfiles = ['models']").Source.Files;

        Assert.Equal([("models/a", "p/models/a"), ("models/b", "target")], files.Select(file => (file.Path, TextDecoder.Decode(file.Content))));
    }

    [Fact]
    public void Too_much_is_refused_before_it_is_read()
    {
        using (var sparse = File.OpenWrite(_folder.Write("p/mesh.bin", "")))
        {
            sparse.SetLength(ProblemLimits.ShippedBytes + 1L);
        }

        AssertRefused(() => Load("command = ['sim', 'mesh.bin']"), "p.toml:4", "'mesh.bin'", "limit of 512 MB", "absolute path");
    }

    /// <summary>Creates files that each hold their own path.</summary>
    private void Create(params string[] paths) => Array.ForEach(paths, path => _folder.Write(path, path));

    /// <summary>Loads p/p.toml, and checks that a silo without this disk reads the same.</summary>
    private Problem Load(string objective)
    {
        var problem = ProblemLoader.Load(_folder.Write("p/p.toml", $"[variables]\nx = {{ min = 0, max = 1 }}\n[objective]\n{objective}"), []);
        var stored = ProblemLoader.Parse(problem.Pin()).Objective;

        Assert.Equal(problem.Objective.Steps, stored.Steps);
        Assert.Equal(problem.Objective.Files.Order(), stored.Files.Order());
        return problem;
    }
}
