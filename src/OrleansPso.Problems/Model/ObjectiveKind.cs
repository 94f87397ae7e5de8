using OrleansPso.Problems.Execution.Workers;
using OrleansPso.Problems.Expressions;

namespace OrleansPso.Problems.Model;

internal enum ObjectiveKind
{
    Function,
    Expression,
    Command,
    Worker,
    Assembly,
}
