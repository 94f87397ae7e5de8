using System.Data.Common;
using OrleansPso.Storage.Format;

namespace OrleansPso.Storage.Sql;

/// <summary>An open connection for one piece of work. Statements name their arguments by position: <c>@1</c>, <c>@2</c>.</summary>
internal sealed class SqlSession(DbConnection connection, TimeProvider time, CancellationToken cancellationToken)
{
    /// <summary>For statements whose work grows with a run's length.</summary>
    public bool IsPatient { get; set; }

    /// <summary>A query that goes before each statement, in the same round trip. Its rows are passed over.</summary>
    public string? Preamble { get; init; }

    /// <summary>As the tables hold a time.</summary>
    public long Now => StoreFormat.ToStoredTime(time.GetUtcNow());

    /// <summary>Returns the number of rows changed.</summary>
    public async Task<int> ExecuteAsync(string sql, params object?[] arguments)
    {
        await using var command = CreateCommand(sql, arguments);
        return await command.ExecuteNonQueryAsync(cancellationToken);
    }

    public async Task<IReadOnlyList<T>> QueryAsync<T>(string sql, Func<DbDataReader, T> readRow, params object?[] arguments)
    {
        await using var command = CreateCommand(sql, arguments);
        await using var reader = await command.ExecuteReaderAsync(cancellationToken);
        if (Preamble is not null)
        {
            await reader.NextResultAsync(cancellationToken);
        }

        var rows = new List<T>();
        while (await reader.ReadAsync(cancellationToken))
        {
            rows.Add(readRow(reader));
        }

        return rows;
    }

    /// <summary>The only row, or null.</summary>
    public async Task<T?> FindAsync<T>(string sql, Func<DbDataReader, T> readRow, params object?[] arguments)
        where T : class =>
        (await QueryAsync(sql, readRow, arguments)).SingleOrDefault();

    /// <summary>The only row's first column, or null.</summary>
    public async Task<long?> NumberAsync(string sql, params object?[] arguments) =>
        (await QueryAsync(sql, row => row.IsDBNull(0) ? (long?)null : row.GetInt64(0), arguments)).SingleOrDefault();

    private DbCommand CreateCommand(string sql, object?[] arguments)
    {
        var command = connection.CreateCommand();
        command.CommandText = Preamble + sql;
        if (IsPatient)
        {
            command.CommandTimeout = (int)TimeSpan.FromHours(1).TotalSeconds;
        }

        for (var i = 0; i < arguments.Length; i++)
        {
            var parameter = command.CreateParameter();
            parameter.ParameterName = FormattableString.Invariant($"@{i + 1}");
            parameter.Value = arguments[i] is string text ? StoreFormat.ToStoredText(text) : arguments[i] ?? DBNull.Value;
            command.Parameters.Add(parameter);
        }

        return command;
    }
}
