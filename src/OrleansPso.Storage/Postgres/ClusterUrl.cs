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

    private static readonly Dictionary<string, Action<NpgsqlConnectionStringBuilder, string>> Options = new(StringComparer.OrdinalIgnoreCase)
    {
        ["host"] = (settings, value) => settings.Host = value,
        ["port"] = (settings, value) => settings.Port = ParseNumber(value, "port", ushort.MaxValue),
        ["dbname"] = (settings, value) => settings.Database = value,
        ["user"] = (settings, value) => settings.Username = value,
        ["password"] = (settings, value) => settings.Password = value,
        ["passfile"] = (settings, value) => settings.Passfile = value,
        ["sslmode"] = (settings, value) => settings.SslMode = ParseChoice<SslMode>(value, "sslmode"),
        ["sslrootcert"] = (settings, value) => settings.RootCertificate = value == "system" ? null : value,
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

    private readonly NpgsqlConnectionStringBuilder _settings;

    private ClusterUrl(NpgsqlConnectionStringBuilder settings) => _settings = settings;

    /// <summary>For Npgsql, and so for Orleans' membership provider. It holds the password.</summary>
    public string ConnectionString => _settings.ConnectionString;

    /// <exception cref="FormatException">The message is fit for users.</exception>
    public static ClusterUrl Parse(string url)
    {
        var (address, query) = SplitQuery(url.Trim());
        var parts = Address().Match(address);
        if (!parts.Success)
        {
            throw Malformed("it should look like postgres://user:password@host:port/database");
        }

        var settings = Defaults();
        foreach (var option in (string[])["user", "password", "host", "port", "dbname"])
        {
            Set(settings, option, parts.Groups[option].Value);
        }

        foreach (var pair in query.Split('&', StringSplitOptions.RemoveEmptyEntries).Select(pair => pair.Split('=', 2)))
        {
            Set(settings, pair[0], pair.ElementAtOrDefault(1) ?? "");
        }

        return string.IsNullOrEmpty(settings.Host) ? throw Malformed("it names no host") : new ClusterUrl(settings);
    }

    /// <summary>The URL without its password and options.</summary>
    public override string ToString()
    {
        var user = _settings.Username is { } name ? Uri.EscapeDataString(name) + "@" : "";
        var host = _settings.Host!.Contains(':') ? $"[{_settings.Host}]" : Uri.EscapeDataString(_settings.Host);
        return FormattableString.Invariant($"postgres://{user}{host}:{_settings.Port}/{Uri.EscapeDataString(_settings.Database ?? "")}");
    }

    private static NpgsqlConnectionStringBuilder Defaults() => new()
    {
        SearchPath = Schema,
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
        var option = OptionStart().Matches(url).FirstOrDefault(match => Options.ContainsKey(match.Groups[1].Value));
        var start = option?.Index ?? url.IndexOf('?', url.LastIndexOf('@') + 1);
        return start < 0 ? (url, "") : (url[..start], url[(start + 1)..]);
    }

    private static void Set(NpgsqlConnectionStringBuilder settings, string option, string escapedValue)
    {
        if (!Options.TryGetValue(option, out var set))
        {
            throw Malformed($"it has an option that is not one of {string.Join(", ", Options.Keys)}");
        }

        var value = Uri.UnescapeDataString(escapedValue);
        if (value.Any(char.IsControl))
        {
            throw Malformed("it has a control character");
        }

        if (value.Length > 0)
        {
            set(settings, value);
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
        @"^postgres(ql)?://((?<user>[^:]*)(:(?<password>.*))?@)?(\[(?<host>[0-9a-f:.]+)\]|(?<host>[\w.%-]*))(:(?<port>[^/@]*))?(/(?<dbname>[^/@]*)/?)?\z",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.ExplicitCapture)]
    private static partial Regex Address();

    [GeneratedRegex(@"[?](\w+)=")]
    private static partial Regex OptionStart();
}
