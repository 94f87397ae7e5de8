using Npgsql;
using OrleansPso.Storage.Postgres;

namespace OrleansPso.Storage.Tests;

public sealed class ClusterUrlTests
{
    [Theory]
    [InlineData("postgres://me:pw@db.example:6432/pso", "me", "pw", "db.example", 6432, "pso")]
    [InlineData(" PostgreSQL://me@db_1/my%20runs/\n", "me", null, "db_1", 5432, "my runs")]
    [InlineData("postgres://m%40e:a%2Fb%3B%22+@[::1]:1/pso", "m@e", "a/b;\"+", "::1", 1, "pso")]
    [InlineData("postgres://me:un@esc/ap?e=d#50%@host/pso", "me", "un@esc/ap?e=d#50%", "host", 5432, "pso")]
    [InlineData("postgres://host/pso?user=me&password=a@b", "me", "a@b", "host", 5432, "pso")]
    [InlineData("postgres:///pso?host=%2Frun%2Fdb&port=7", null, null, "/run/db", 7, "pso")]
    public void The_parts_reach_the_driver(string url, string? user, string? password, string host, int port, string database)
    {
        var settings = new NpgsqlConnectionStringBuilder(ClusterUrl.Parse(url).ConnectionString);

        Assert.Equal((user, password, host, port, database), (settings.Username, settings.Password, settings.Host, settings.Port, settings.Database));
    }

    [Theory]
    [InlineData("postgres://me:a,b@one:1,[::1],three:3/pso?target_session_attrs=read-write", "postgres://me@one:1,[::1]:5432,three:3/pso")]
    [InlineData("postgres:///pso?host=one,two&port=7", "postgres://one:7,two:7/pso")]
    public void Several_hosts_are_written_as_for_libpq(string url, string read) => Assert.Equal(read, ClusterUrl.Parse(url).ToString());

    [Fact]
    public void Options_have_their_libpq_names_and_stay_out_of_the_text()
    {
        var url = ClusterUrl.Parse("postgres://me:hush@host/pso?sslmode=verify-ca&sslrootcert=/ca.pem&sslpassword=hush");

        var settings = new NpgsqlConnectionStringBuilder(url.ConnectionString);
        Assert.Equal((SslMode.VerifyCA, "/ca.pem"), (settings.SslMode, settings.RootCertificate));
        Assert.Equal("postgres://me@host:5432/pso", url.ToString());
    }

    [Theory]
    [InlineData("Host=db;Password=hush", "should look like")]
    [InlineData("mysql://me:hush@host/db", "should look like")]
    [InlineData("postgres://me:hush/db", "port must be a number")]
    [InlineData("postgres://me:hush@host:99999/db", "from 1 to 65535")]
    [InlineData("postgres://me:hush@/db", "no host")]
    [InlineData("postgres://me:hush%00@host/db", "control character")]
    [InlineData("postgres://host/db?password=a&hush", "not one of")]
    [InlineData("postgres://host/db?sslmode=hush", "verify-full")]
    [InlineData("postgres://me:hush@host/db?sslmode=require&sslrootcert=system", "needs sslmode=verify-full")]
    [InlineData("postgres://me:hush@/db?host=a,b,c&port=1,2", "one for each host")]
    [InlineData("postgres://me:hush@a,b/db?target_session_attrs=standby", "can write to")]
    public void A_malformed_url_is_explained_without_being_quoted(string url, string cause)
    {
        var error = Assert.Throws<FormatException>(() => ClusterUrl.Parse(url));

        Assert.Contains(cause, error.Message, StringComparison.Ordinal);
        Assert.DoesNotContain("hush", error.ToString(), StringComparison.Ordinal);
    }

    [Fact]
    public void Any_password_survives_escaping()
    {
        var random = new Random(1);
        for (var i = 0; i < 500; i++)
        {
            var password = random.GetString("ab1@:/?#&=%;'\" é\\", random.Next(1, 20));
            var url = ClusterUrl.Parse($"postgres://me:{Uri.EscapeDataString(password)}@host/pso");
            Assert.Equal(password, new NpgsqlConnectionStringBuilder(url.ConnectionString).Password);
        }
    }
}
