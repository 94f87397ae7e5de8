using System.Buffers.Text;
using System.Security.Cryptography;
using System.Text;

namespace OrleansPso.Web.Security;

/// <summary>The secret that every request must prove it knows.</summary>
internal sealed class AccessToken
{
    public AccessToken(WebSettings settings)
    {
        IsGenerated = string.IsNullOrWhiteSpace(settings.Token);
        Value = IsGenerated ? RandomNumberGenerator.GetHexString(48, lowercase: true) : settings.Token!.Trim();
        Cookie = Base64Url.EncodeToString(HMACSHA256.HashData(Encoding.UTF8.GetBytes(Value), "cookie"u8));
    }

    public string Value { get; }

    public bool IsGenerated { get; }

    /// <summary>Browsers send a cookie to every port of a host, so it holds a one-way image of the token, which can't start a run.</summary>
    public string Cookie { get; }

    public bool Matches(string? candidate) => AreEqual(candidate, Value);

    public bool MatchesCookie(string? candidate) => AreEqual(candidate, Cookie);

    // Comparing hashes hides the secret's length too.
    private static bool AreEqual(string? candidate, string secret) =>
        candidate is not null && CryptographicOperations.FixedTimeEquals(Hash(candidate), Hash(secret));

    private static byte[] Hash(string text) => SHA256.HashData(Encoding.UTF8.GetBytes(text));
}
