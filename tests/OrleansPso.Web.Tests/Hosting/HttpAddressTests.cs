using OrleansPso.Web.Security;

namespace OrleansPso.Web.Tests;

public sealed class HttpAddressTests
{
    [Theory]
    [InlineData(HttpAddress.Default, "127.0.0.1", 8080, "127.0.0.1")]
    [InlineData("9000", "127.0.0.1", 9000, "127.0.0.1")]
    [InlineData(":9000", "127.0.0.1", 9000, "127.0.0.1")]
    [InlineData("localhost:0", "127.0.0.1", 0, "localhost")]
    [InlineData(" HTTP://LocalHost:81/ ", "127.0.0.1", 81, "localhost")]
    [InlineData("http://[::1]:81", "::1", 81, "[::1]")]
    [InlineData("http://0.0.0.0:81", "0.0.0.0", 81, "127.0.0.1")]
    [InlineData("http://*:81", "0.0.0.0", 81, "127.0.0.1")]
    public void Reads_an_address_as_people_write_it(string text, string address, int port, string linkHost)
    {
        var parsed = HttpAddress.Parse(text);

        Assert.Equal((address, port, linkHost), (Assert.Single(parsed.Addresses).ToString(), parsed.Port, parsed.LinkHost));
    }

    [Theory]
    [InlineData("", "must look like")]
    [InlineData("70000", "0 to 65535")]
    [InlineData("http://localhost:80/pso", "no path")]
    [InlineData("https://localhost:443", "reverse proxy")]
    public void Refuses_others_with_the_cause(string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<FormatException>(() => HttpAddress.Parse(text)).Message);
}
