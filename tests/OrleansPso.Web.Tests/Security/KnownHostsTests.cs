using Microsoft.AspNetCore.Http;
using OrleansPso.Web.Security;

namespace OrleansPso.Web.Tests;

public sealed class KnownHostsTests
{
    [Theory]
    [InlineData("8080", null, "localhost:9999", true)]
    [InlineData("8080", null, "[::1]:8080", true)]
    [InlineData("8080", null, "192.0.2.7:8080", false)]
    [InlineData("8080", null, "127.0.0.1.example.com", false)]
    [InlineData("8080", null, "", false)]
    [InlineData("8080", "a.example, PSO.example:443", "pso.example", true)]
    [InlineData("0.0.0.0:8080", null, "192.0.2.7:80", true)]
    [InlineData("0.0.0.0:8080", null, "pso.example", false)]
    public void Knows_its_own_addresses_and_the_names_it_was_given(string binding, string? names, string host, bool known) =>
        Assert.Equal(known, new KnownHosts(new(HttpAddress.Parse(binding), Hosts: names)).Contains(new HostString(host)));
}
