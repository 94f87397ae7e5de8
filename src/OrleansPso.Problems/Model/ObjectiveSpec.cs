using System.Collections.ObjectModel;
using OrleansPso.Problems.Expressions;
using OrleansPso.Problems.Files;

namespace OrleansPso.Problems.Model;

/// <summary>The <c>[objective]</c> table. Every path is the <see cref="ProblemFile.Path"/> of one shipped file.</summary>
internal sealed record ObjectiveSpec
{
    /// <summary>The output that is the value, unless <see cref="Value"/> says otherwise.</summary>
    public const string ValueName = "value";

    public static readonly TimeSpan DefaultOutage = TimeSpan.FromHours(1);

    public required ObjectiveKind Kind { get; init; }

    /// <summary>The name of a built-in function.</summary>
    public string? Function { get; init; }

    public Formula? Expression { get; init; }

    /// <summary>The program of a command or worker, then its arguments, with placeholders not yet filled in.</summary>
    public IReadOnlyList<string> Arguments { get; init; } = [];

    public string? Assembly { get; init; }

    /// <summary>Which of the assembly's types to use, where it has several.</summary>
    public string? Type { get; init; }

    /// <summary>Files that are copied with their placeholders filled in.</summary>
    public IReadOnlyList<string> Templates { get; init; } = [];

    /// <summary>Files that are copied as they are: listed, named as arguments, or belonging to the assembly.</summary>
    public IReadOnlyList<string> Files { get; init; } = [];

    /// <summary>One of <see cref="Templates"/> or <see cref="Files"/>, sent instead of the variables.</summary>
    public string? Stdin { get; init; }

    /// <summary>The exit codes that count as success; null for any.</summary>
    public IReadOnlyList<int>? ExitCodes { get; init; } = [0];

    public IReadOnlyDictionary<string, string> Environment { get; init; } = ReadOnlyDictionary<string, string>.Empty;

    /// <summary>How the value follows from outputs and variables; null if it is the output named <c>value</c>.</summary>
    public Formula? Value { get; init; }

    public TimeSpan? Timeout { get; init; }

    public int Retries { get; init; }

    /// <summary>How long to wait for an objective that has stopped working everywhere.</summary>
    public TimeSpan Outage { get; init; } = DefaultOutage;

    public bool Cache { get; init; } = true;

    /// <summary>The most evaluations at once, across a whole cluster.</summary>
    public int? MaxParallel { get; init; }

    public bool IsCheap => Kind is ObjectiveKind.Function or ObjectiveKind.Expression;
}
