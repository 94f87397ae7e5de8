using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;
using Npgsql;

namespace OrleansPso.Storage.Postgres;

/// <summary>The address of a cluster's database: <c>postgres://user:password@host:port/database?option=value</c>.</summary>
/// <remarks>In a malformed URL any part may be a piece of the password, so no error quotes one.</remarks>
internal sealed partial class ClusterUrl
{
    /// <summary>The PostgreSQL schema that holds all our tables, Orleans' included.</summary>
    public const string Schema = "orleanspso";

    private const int UsualPort = 5432;

    /// <summary>The options that Npgsql takes one by one.</summary>
    private static readonly Dictionary<string, Action<NpgsqlConnectionStringBuilder, string>> Setters = new()
    {
        ["dbname"] = (settings, value) => settings.Database = value,
        ["user"] = (settings, value) => settings.Username = value,
        ["password"] = (settings, value) => settings.Password = value,
        ["passfile"] = (settings, value) => settings.Passfile = value,
        ["sslcert"] = (settings, value) => settings.SslCertificate = value,
        ["sslkey"] = (settings, value) => settings.SslKey = value,
        ["sslpassword"] = (settings, value) => settings.SslPassword = value,
        ["sslnegotiation"] = (settings, value) => settings.SslNegotiation = ParseChoice<SslNegotiation>(value, "sslnegotiation"),
        ["gssencmode"] = (settings, value) => settings.GssEncryptionMode = ParseChoice<GssEncryptionMode>(value, "gssencmode"),
        ["channel_binding"] = (settings, value) => settings.ChannelBinding = ParseChoice<ChannelBinding>(value, "channel_binding"),
        ["connect_timeout"] = (settings, value) => settings.Timeout = ParseNumber(value, "connect_timeout", 1024),
        ["application_name"] = (settings, value) => settings.ApplicationName = value,
        ["options"] = (settings, value) => settings.Options = value,
    };

    private static readonly string[] Options = ["host", "port", "target_session_attrs", "sslmode", "sslrootcert", .. Setters.Keys];

    /// <summary>The variables that would make psql more careful. Npgsql reads the others that matter.</summary>
    private static readonly (string Option, string Variable)[] Variables =
        [("sslmode", "PGSSLMODE"), ("sslrootcert", "PGSSLROOTCERT"), ("channel_binding", "PGCHANNELBINDING")];

    private readonly NpgsqlConnectionStringBuilder _settings = Defaults();
    private readonly DatabaseTls _tls;

    private ClusterUrl(Dictionary<string, string> given)
    {
        Hosts = ParseHosts(given.GetValueOrDefault("host", ""), given.GetValueOrDefault("port", ""));
        (_settings.Host, _settings.Port) = Hosts is [var only]
            ? only
            : (string.Join(',', Hosts.Select(host => $"{(host.Name.Contains(':') ? $"[{host.Name}]" : host.Name)}:{host.Port}")), UsualPort);
        if (given.GetValueOrDefault("target_session_attrs") is not (null or "any" or "read-write" or "primary"))
        {
            throw Malformed("a cluster needs a server that it can write to, so its target_session_attrs must be any, read-write or primary");
        }

        foreach (var (option, set) in Setters.Where(setter => given.ContainsKey(setter.Key)))
        {
            set(_settings, given[option]);
        }

        _tls = TlsOf(given);
        (_settings.SslMode, _settings.RootCertificate) = (_tls.Mode, _tls.RootFile);
    }

    /// <summary>In the order in which they are tried. A name that begins with '/' or '@' is the folder of a Unix socket.</summary>
    public IReadOnlyList<(string Name, int Port)> Hosts { get; }

    /// <summary>It holds the password.</summary>
    public string ConnectionString => _settings.ConnectionString;

    /// <param name="url">As the user gave it.</param>
    /// <param name="environment">In place of this process's.</param>
    /// <exception cref="FormatException">The message is fit for users.</exception>
    public static ClusterUrl Parse(string url, Func<string, string?>? environment = null)
    {
        var (address, query) = SplitQuery(url.Trim());
        var parts = Address().Match(address);
        if (!parts.Success)
        {
            throw Malformed("it should look like postgres://user:password@host:port/database");
        }

        var given = new Dictionary<string, string>();
        foreach (var (option, variable) in Variables)
        {
            Set(given, option, Uri.EscapeDataString((environment ?? Environment.GetEnvironmentVariable)(variable) ?? ""));
        }

        foreach (var option in (string[])["user", "password", "host", "port", "dbname"])
        {
            Set(given, option, string.Join(',', parts.Groups[option].Captures.Select(part => part.Value)));
        }

        foreach (var pair in query.Split('&', StringSplitOptions.RemoveEmptyEntries).Select(pair => pair.Split('=', 2)))
        {
            Set(given, pair[0].ToLowerInvariant(), pair.ElementAtOrDefault(1) ?? "");
        }

        return new ClusterUrl(given);
    }

    public static bool IsSocket(string host) => host is ['/' or '@', ..];

    public NpgsqlDataSource CreateDataSource()
    {
        var builder = new NpgsqlDataSourceBuilder(ConnectionString);
        if (_tls.Check is { } check)
        {
            builder.UseSslClientAuthenticationOptionsCallback(options => options.RemoteCertificateValidationCallback = check);
        }

        return builder.Build();
    }

    /// <summary>The URL without its password and options.</summary>
    public override string ToString()
    {
        var user = _settings.Username is { } name ? Uri.EscapeDataString(name) + "@" : "";
        var hosts = Hosts.Select(host => FormattableString.Invariant($"{(host.Name.Contains(':') ? $"[{host.Name}]" : Uri.EscapeDataString(host.Name))}:{host.Port}"));
        return $"postgres://{user}{string.Join(',', hosts)}/{Uri.EscapeDataString(_settings.Database ?? "")}";
    }

    /// <summary>One port serves every host.</summary>
    private static (string, int)[] ParseHosts(string names, string numbers)
    {
        var (hosts, ports) = (names.Split(','), numbers.Split(','));
        return hosts.Contains("") ? throw Malformed("it names no host")
            : ports.Length != 1 && ports.Length != hosts.Length ? throw Malformed("it needs one port, or one for each host")
            : [.. hosts.Select((host, i) => (host, ports[i % ports.Length] is { Length: > 0 } port ? ParseNumber(port, "port", ushort.MaxValue) : UsualPort))];
    }

    private static NpgsqlConnectionStringBuilder Defaults() => new()
    {
        ApplicationName = "pso",
        Timeout = 7,

        // Trying Kerberos first prints a warning on every machine that lacks its library.
        GssEncryptionMode = GssEncryptionMode.Disable,

        // A server allows 100 connections by default, and every silo has a pool for the store and one for membership.
        MaxPoolSize = 4,
        ConnectionIdleLifetime = 20,
        NoResetOnClose = true,
        TcpKeepAlive = true,
    };

    /// <summary>People paste passwords unescaped, so a '?' starts the query only before a known option or after the last '@'.</summary>
    private static (string Address, string Query) SplitQuery(string url)
    {
        var option = OptionStart().Matches(url).FirstOrDefault(match => Options.Contains(match.Groups[1].Value.ToLowerInvariant()));
        var start = option?.Index ?? url.IndexOf('?', url.LastIndexOf('@') + 1);
        return start < 0 ? (url, "") : (url[..start], url[(start + 1)..]);
    }

    private static void Set(Dictionary<string, string> given, string option, string escapedValue)
    {
        if (!Options.Contains(option))
        {
            throw Malformed($"it has an option that is not one of {string.Join(", ", Options)}");
        }

        var value = Uri.UnescapeDataString(escapedValue);
        if (value.Any(char.IsControl))
        {
            throw Malformed("it has a control character");
        }

        if (value.Length > 0)
        {
            given[option] = value;
        }
    }

    private static int ParseNumber(string value, string option, int most) =>
        int.TryParse(value, NumberStyles.None, CultureInfo.InvariantCulture, out var number) && number >= 1 && number <= most
            ? number
            : throw Malformed($"its {option} must be a number from 1 to {most}");

    private static T ParseChoice<T>(string value, string option)
        where T : struct, Enum
    {
        var choices = Enum.GetValues<T>().ToDictionary(
            choice => JsonNamingPolicy.KebabCaseLower.ConvertName(choice.ToString()), StringComparer.OrdinalIgnoreCase);
        return choices.TryGetValue(value, out var chosen) ? chosen : throw Malformed($"its {option} must be one of {string.Join(", ", choices.Keys)}");
    }

    private static FormatException Malformed(string cause) => new($"The cluster URL is not valid: {cause}.");

    [GeneratedRegex(
        @"^postgres(ql)?://((?<user>[^:]*)(:(?<password>.*))?@)?((\[(?<host>[0-9a-f:.]+)\]|(?<host>[\w.%-]*))(:(?<port>[^/@,]*)|(?<port>)),)*"
        + @"(\[(?<host>[0-9a-f:.]+)\]|(?<host>[\w.%-]*))(:(?<port>[^/@,]*)|(?<port>))(/(?<dbname>[^/@]*)/?)?\z",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.ExplicitCapture)]
    private static partial Regex Address();

    [GeneratedRegex(@"[?](\w+)=")]
    private static partial Regex OptionStart();

    private DatabaseTls TlsOf(Dictionary<string, string> given)
    {
        var mode = given.TryGetValue("sslmode", out var word) ? ParseChoice<SslMode>(word, "sslmode, or else PGSSLMODE,") : (SslMode?)null;
        var usualRoot = OperatingSystem.IsWindows()
            ? Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.ApplicationData), "postgresql", "root.crt")
            : Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.UserProfile), ".postgresql", "root.crt");
        try
        {
            return Hosts.All(host => IsSocket(host.Name)) ? new(SslMode.Disable) : DatabaseTls.For(mode, given.GetValueOrDefault("sslrootcert"), usualRoot);
        }
        catch (FormatException conflict)
        {
            throw Malformed(conflict.Message);
        }
    }
}
