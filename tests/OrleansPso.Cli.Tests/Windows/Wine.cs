using System.Diagnostics;

namespace OrleansPso.Cli.Tests;

/// <summary>The archive for Windows, under Wine. Its tests share one prefix, which is slow to make.</summary>
public sealed class Wine : IDisposable
{
    private const string Loader = "/usr/lib/wine/wine64";

    private readonly TempFolder _prefix = new();
    private bool _hasBooted;

    public Pso Start(TempFolder folder, params string[] arguments)
    {
        var pso = Path.Combine(Archives.FolderFor("win-x64"), "pso.exe");
        Needs.That(File.Exists(Loader), "needs Debian's wine64");
        if (!_hasBooted)
        {
            // Wine's own services would hold the pipes of whichever program starts them.
            Shell($"/usr/lib/wine/wineserver64 -p && {Loader} wineboot --init");
            _hasBooted = true;
        }

        return Pso.Launch(folder.Path, Environment, [Loader, pso, .. arguments]);
    }

    public async Task<PsoOutcome> RunAsync(TempFolder folder, params string[] arguments)
    {
        using var pso = Start(folder, arguments);
        return await pso.WaitForExitAsync();
    }

    public void Dispose()
    {
        if (_hasBooted)
        {
            Shell("/usr/lib/wine/wineserver64 -k");
        }

        _prefix.Dispose();
    }

    private Dictionary<string, string?> Environment => new()
    {
        ["WINEPREFIX"] = _prefix.Path,
        ["WINEDEBUG"] = "-all",
        ["DOTNET_EnableWriteXorExecute"] = "0",
        ["LC_ALL"] = "C.UTF-8",
    };

    private void Shell(string script)
    {
        var start = new ProcessStartInfo("sh", ["-c", $"({script}) </dev/null >/dev/null 2>&1"]);
        Environment.ToList().ForEach(start.Environment.Add);
        using var shell = Process.Start(start)!;
        shell.WaitForExit();
    }
}
