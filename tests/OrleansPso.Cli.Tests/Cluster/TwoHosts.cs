using System.Diagnostics;

namespace OrleansPso.Cli.Tests;

/// <summary>Two network namespaces of our own, joined to each other and to nothing else.</summary>
internal sealed class TwoHosts : IDisposable
{
    private readonly string _ip = Needs.Program("ip");
    private readonly string _nft = Needs.Program("nft");
    private readonly string[] _names = [$"pso-{Guid.NewGuid():N}", $"pso-{Guid.NewGuid():N}"];

    public TwoHosts()
    {
        Needs.That(Environment.IsPrivilegedProcess, "needs root, for network namespaces");
        Array.ForEach(_names, name => Run(_ip, "netns", "add", name));
        Run(_ip, "link", "add", "wire", "netns", _names[0], "type", "veth", "peer", "name", "wire", "netns", _names[1]);
        foreach (var (host, name) in _names.Index())
        {
            Run(_ip, "-n", name, "address", "add", $"{AddressOf(host)}/30", "dev", "wire");
            Run(_ip, "-n", name, "link", "set", "wire", "up");
            Run(_ip, "-n", name, "link", "set", "lo", "up");
        }
    }

    public static string AddressOf(int host) => $"192.0.2.{host + 1}";

    /// <summary>The start of a command that runs on a host.</summary>
    public string[] On(int host) => [_ip, "netns", "exec", _names[host]];

    /// <summary>Drops every packet between them, without a word to either.</summary>
    public void Partition()
    {
        foreach (var host in (int[])[0, 1])
        {
            Run([.. On(host), _nft, "add table inet cut; add chain inet cut arriving { type filter hook input priority 0; }; add rule inet cut arriving iifname wire drop"]);
        }
    }

    public void Dispose() => Array.ForEach(_names, name => Run(_ip, "netns", "delete", name));

    private static void Run(params string[] command)
    {
        using var process = Process.Start(new ProcessStartInfo(command[0], command[1..]) { RedirectStandardError = true })!;
        var errors = process.StandardError.ReadToEnd();
        process.WaitForExit();
        Assert.True(process.ExitCode == 0, errors);
    }
}
