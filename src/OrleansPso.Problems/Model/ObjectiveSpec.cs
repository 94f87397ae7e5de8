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

    /// <summary>Null also where the residuals are all there is to compute.</summary>
    public Formula? Expression { get; init; }

    /// <summary>
    /// What to start, one after the other: each a program and its arguments, with placeholders not yet filled in.
    /// Only a command may have several. For Python it is the interpreter, the module's file and the function.
    /// </summary>
    public IReadOnlyList<IReadOnlyList<string>> Steps { get; init; } = [];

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

    /// <summary>In place of <see cref="Value"/>, which is then the sum of their squares.</summary>
    public Formula? Residuals { get; init; }

    /// <summary>Empty unless there are several. <see cref="Value"/> is then the first.</summary>
    public IReadOnlyList<NamedGoal> Goals { get; init; } = [];

    /// <summary>How many of a silo's slots one evaluation takes.</summary>
    public int Cores { get; init; } = 1;

    public TimeSpan? Timeout { get; init; }

    public int Retries { get; init; }

    /// <summary>How long to wait for an objective that has stopped working everywhere.</summary>
    public TimeSpan Outage { get; init; } = DefaultOutage;

    public bool IsNoisy { get; init; }

    public bool Cache { get; init; } = true;

    /// <summary>The most evaluations at once, across a whole cluster.</summary>
    public int? MaxParallel { get; init; }

    /// <summary>Whether the value is the output named <c>value</c>, as it is.</summary>
    public bool TakesGivenValue => Value is null && Residuals is null;

    public bool IsCheap => Kind is ObjectiveKind.Function or ObjectiveKind.Expression;
}
