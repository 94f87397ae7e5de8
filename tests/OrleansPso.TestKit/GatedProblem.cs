using System.Text.Json;

namespace OrleansPso.TestKit;

/// <summary>
/// A command problem that logs every launch, and whose launches past a chosen count wait at a gate. That lets a fault strike at
/// a known moment, with evaluations in flight, however fast the machine is.
/// </summary>
public sealed class GatedProblem
{
    private readonly TempFolder _folder;
    private readonly string _name;

    public GatedProblem(TempFolder folder, string name, int evaluations, string swarm = "method = 'classic'\nparticles = 12\ntopology = 'ring'", string? aim = null)
    {
        Needs.Unix();
        (_folder, _name) = (folder, name);
        folder.Write($"{name}/launches", "");
        OpenGate();
        var script = folder.Write($"{name}/model.sh", """
            #!/bin/sh
            set -f
            [ -z "$BROKEN" ] || [ -e "$1/mended" ] || { echo "no licence" >&2; exit 1; }
            read -r point < variables.json
            echo "$point" >> "$1/launches"
            read -r gate < "$1/gate"
            if [ "$gate" != 2147483647 ]; then
              for line in $(grep -n -F "$point" "$1/launches"); do number=${line%%:*}; done
              while read -r gate < "$1/gate"; [ "$number" -gt "$gate" ]; do sleep 0.3; done
            fi
            echo "$point" >> "$1/finished"
            echo 0
            """);
        if (!OperatingSystem.IsWindows())
        {
            File.SetUnixFileMode(script, File.GetUnixFileMode(script) | UnixFileMode.UserExecute);
        }

        Path = folder.Write($"{name}/problem.toml", $$"""
            seed = 11
            [variables]
            x = { min = -5, max = 5, size = 3 }
            [objective]
            command = ["./model.sh", '{{folder.PathOf(name)}}']
            {{aim ?? "value = \"value + (x[0] - 1)^2 + abs(x[1]) + sin(3 * x[2])\""}}
            [swarm]
            {{swarm}}
            [stop]
            evaluations = {{evaluations}}
            """);
    }

    public string Path { get; }

    /// <summary>The point of each launch so far.</summary>
    public string[] Launches => File.ReadAllLines(_folder.PathOf($"{_name}/launches"));

    public int Finished => File.Exists(_folder.PathOf($"{_name}/finished")) ? File.ReadAllLines(_folder.PathOf($"{_name}/finished")).Length : 0;

    /// <summary>The launches of a point that had been launched before.</summary>
    public int Repeats => Launches is var launches ? launches.Length - launches.Distinct().Count() : 0;

    /// <summary>What two runs of one seed must have in common.</summary>
    public static List<string> HistoryOf(IEnumerable<JsonElement> export) =>
        [.. export.Select(line => string.Join(' ', ((string[])["iteration", "particle", "variables", "status", "value"]).Select(key => line.GetProperty(key).GetRawText())))];

    public void HoldAfter(int launches)
    {
        var next = _folder.Write($"{_name}/gate.next", $"{launches}");
        File.Move(next, _folder.PathOf($"{_name}/gate"), overwrite: true);
    }

    public void OpenGate() => HoldAfter(int.MaxValue);

    public Task LaunchedAsync(int launches) => Eventually.True(() => Launches.Length >= launches);
}
