namespace OrleansPso.Cli.Tests;

public sealed class WineTests(Wine wine) : IClassFixture<Wine>, IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    /// <summary>The same folder as Windows names it.</summary>
    private string Shared => $"Z:{_folder.Path.Replace('/', '\\')}";

    [Fact]
    public async Task A_batch_file_gets_its_arguments_and_its_run_is_killed_resumed_and_reported()
    {
        WriteProblem("""["model.bat", "{{x}}", "{{label}}"]""", evaluations: 30);
        WriteBatch("model.bat", """
            if not "%~2"=="two words, (a=b)" exit /b 9
            echo x> "%SHARED%\launched-%PSO_EVALUATION%-%RANDOM%%RANDOM%"
            if "%PSO_EVALUATION:~-4%"=="-1-3" if not exist "%SHARED%\gate" cmd /c linger.bat
            echo %1
            """);
        using (var run = wine.Start(_folder, "run", "p.toml", "--slots", "1", "--store", "R&D 100%"))
        {
            await Eventually.True(() => Lingering().Count > 0 || run.HasExited);
            Assert.False(run.HasExited, run.Stderr);
            run.Kill();
        }

        await Eventually.True(() => Lingering().Count == 0);
        _folder.Write("gate", "");
        var result = (await wine.RunAsync(_folder, "resume", "p", "--json", "--store", "R&D 100%")).Expect().Json();
        (await wine.RunAsync(_folder, "report", "p", "--out", "p.html", "--store", "R&D 100%")).Expect();

        Assert.Equal((30, 0), (result.Number("evaluations"), result.Number("failed")));
        Assert.Equal(result.Number("best.variables.x"), result.Number("best.value"));
        Assert.Equal(31, Directory.GetFiles(_folder.Path, "launched-*").Length);
        File.ReadAllText(_folder.PathOf("p.html")).Mentions("plotly.js", "two words");
    }

    [Fact]
    public async Task A_timeout_ends_a_grandchild_whose_parent_has_gone()
    {
        WriteProblem("""["model.bat", "{{x}}"]""", evaluations: 2, "timeout = '15s'");
        WriteBatch("model.bat", """
            if "%PSO_EVALUATION:~-4%"=="-1-0" cmd /c start /b cmd /c linger.bat
            if "%PSO_EVALUATION:~-4%"=="-1-0" cmd /c linger.bat
            if "%PSO_EVALUATION:~-4%"=="-1-1" echo x> "%SHARED%\second"
            echo %1
            """);
        using var run = wine.Start(_folder, "run", "p.toml", "--slots", "1");

        await Eventually.True(() => Lingering().Count == 2 || run.HasExited);
        Assert.False(run.HasExited, run.Stderr);
        await Eventually.True(() => File.Exists(_folder.PathOf("second")) && Lingering().Count == 0);

        var outcome = (await run.WaitForExitAsync()).Expect();
        (outcome.Stdout + outcome.Stderr).Mentions("Timed out after 15 s");
    }

    [Theory]
    [InlineData("""["model.bat", "{{label}}"]""", "variables.label.choices=['plain', 'a&echo.7']", "cmd.exe would take part of 'a&echo.7' for a command")]
    [InlineData("""["model.bat"]""", "outputs.value={ file = 'aux.dat', pattern = '(.+)' }", "Windows can't have a file named 'aux.dat'")]
    [InlineData("""["model"]""", "objective.files=['model.vbs']", "is not a program or a batch file: name its interpreter first")]
    public async Task What_Windows_would_misread_is_refused(string command, string setting, string cause)
    {
        WriteProblem(command, evaluations: 4);
        WriteBatch("model.bat", "echo 1");
        _folder.Write("model.vbs", "");

        (await wine.RunAsync(_folder, "check", "p.toml", "--set", setting)).Expect(1).Stderr.Mentions(cause);
    }

    [Fact]
    public async Task An_assembly_runs_without_dotnet()
    {
        var result = (await wine.RunAsync(_folder, "run", $"Z:{Repository.PathOf("examples/dotnet-assembly/problem.toml")}", "--evaluations", "20", "--json")).Expect().Json();

        Assert.Equal((20, 0), (result.Number("evaluations"), result.Number("failed")));
    }

    /// <summary>Wine's processes are Linux's, and this test's are known by their directory.</summary>
    private List<string> Lingering() => [.. Directory.GetDirectories("/proc").Where(process =>
    {
        try
        {
            return File.ReadAllText($"{process}/cmdline").Contains("ping", StringComparison.Ordinal) && new FileInfo($"{process}/cwd").LinkTarget?.StartsWith(_folder.Path, StringComparison.Ordinal) == true;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return false;
        }
    })];

    private void WriteBatch(string name, string script) => _folder.Write(name, $"@echo off\n{script}\n".ReplaceLineEndings("\r\n"));

    private void WriteProblem(string command, int evaluations, string settings = "")
    {
        WriteBatch("linger.bat", "ping -n 600 127.0.0.1 > nul");
        _folder.Write("p.toml", $$"""
            seed = 1
            variables.x = { min = 1, max = 2 }
            variables.label = { choices = ["two words, (a=b)"] }
            swarm = { method = "classic", particles = 4 }
            stop.evaluations = {{evaluations}}
            [objective]
            command = {{command}}
            files = ["linger.bat"]
            env.SHARED = '{{Shared}}'
            {{settings}}
            """);
    }
}
