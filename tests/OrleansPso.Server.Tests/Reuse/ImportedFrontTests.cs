using OrleansPso.Client;
using OrleansPso.Storage.Sqlite;

namespace OrleansPso.Server.Tests;

public sealed class ImportedFrontTests
{
    [Fact]
    public async Task A_run_has_the_front_of_its_imports_before_its_first_commit()
    {
        using var folder = new TempFolder();
        await using var store = await SqliteRunStore.OpenAsync(folder.Path);
        var client = new PsoClient(store);
        var problem = folder.Write("problem.toml", "variables.x = { min = 0, max = 9 }\nobjective.command = ['none']\ngoals = { mass = 'minimize', sag = 'minimize' }");
        var export = folder.Write("earlier.jsonl", Row(1, mass: 1, sag: 5) + Row(2, mass: 4, sag: 2) + Row(3, mass: 6, sag: 6));

        await client.SubmitAsync(problem, new() { Name = "later", From = [export] });
        var cancelled = await client.CancelAsync("later");

        Assert.Equal(3, cancelled.Imported);
        Assert.Equal(2, cancelled.FrontSize);

        static string Row(int x, int mass, int sag) =>
            $$"""{"iteration":1,"particle":{{x}},"variables":{"x":{{x}} },"status":"ok","value":{{mass}},"feasible":true,"outputs":{"mass":{{mass}},"sag":{{sag}} } }""" + "\n";
    }
}
