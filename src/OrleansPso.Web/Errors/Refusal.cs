namespace OrleansPso.Web.Errors;

/// <summary>A request is answered with this status, and with a message that names the cause.</summary>
internal sealed class Refusal(int status, string cause) : Exception(cause)
{
    public int Status { get; } = status;

    public static Refusal BadRequest(string cause) => new(StatusCodes.Status400BadRequest, cause);

    /// <summary>The value of a parameter, if it is in its range.</summary>
    public static long UnlessWithin(string parameter, long value, long min, long max = long.MaxValue) =>
        value >= min && value <= max
            ? value
            : throw BadRequest(FormattableString.Invariant($"'{parameter}' must be {(max == long.MaxValue ? $"at least {min}" : $"from {min} to {max}")}, but is {value}."));
}
