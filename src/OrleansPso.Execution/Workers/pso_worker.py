"""Serves one function to pso. Arguments: the mark that begins each answer, the module's file, and the function's name."""

import difflib
import importlib.util
import json
import os
import sys
import traceback


def main(marker, path, name):
    # Whatever the function reads or prints, also from native code, must not touch the points and the answers.
    points, answers = os.fdopen(os.dup(0)), os.fdopen(os.dup(1), "w")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    sys.stdout.reconfigure(errors="backslashreplace")

    def send(answer):
        print(f"\n{marker}{json.dumps(answer, default=to_plain)}", file=answers, flush=True)

    try:
        function = load(path, name)
    except BaseException as error:
        send({"error": describe(error)})
        return

    send({})
    for line in points:
        os.environ["PSO_SEED"], variables = line.split(" ", 1)
        try:
            send(outputs_of(function(**json.loads(variables))))
        except BaseException as error:
            send({"error": describe(error)})


def load(path, name):
    """Imports the file as a script beside it would, so that its own imports and pickling work."""
    path = os.path.abspath(path)
    sys.path.insert(0, os.path.dirname(path))
    sys.argv = [path]
    spec = importlib.util.spec_from_file_location(os.path.splitext(os.path.basename(path))[0], path)
    module = sys.modules[spec.name] = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    if not callable(getattr(module, name, None)):
        near = difflib.get_close_matches(name, [other for other, item in vars(module).items() if callable(item)], n=1)
        raise NameError(f"there is no function '{name}'" + "".join(f"; did you mean '{other}'?" for other in near))
    return getattr(module, name)


def outputs_of(result):
    if result is None:
        raise TypeError("the function returned None, but must return a number, an array or a dict")
    if hasattr(result, "_asdict"):
        return result._asdict()
    if isinstance(result, dict):
        return result
    value = result.tolist() if hasattr(result, "tolist") else result
    while isinstance(value, list) and len(value) == 1:
        value = value[0]
    return {"value": value}


def to_plain(value):
    """For what json doesn't know: the arrays and numbers of numpy, pandas and torch, a Decimal, a Fraction."""
    if hasattr(value, "tolist"):
        return value.tolist()
    if hasattr(value, "__float__"):
        return float(value)
    raise TypeError(f"the function returned a {type(value).__name__}, which is not a number or an array")


def describe(error):
    """The cause first, since only so much is kept, and then the user's part of the traceback."""
    frames = error.__traceback__
    while frames and (frames.tb_frame.f_globals is globals() or frames.tb_frame.f_code.co_filename.startswith("<frozen")):
        frames = frames.tb_next
    cause = f"{type(error).__name__}: {error}"[:400]
    trace = "".join(traceback.format_exception(type(error), error, frames)).replace(os.getcwd() + os.sep, "")
    return f"{cause}\n{trace[-1500:].rstrip()}" if frames or isinstance(error, SyntaxError) else cause


if __name__ == "__main__":
    main(*sys.argv[1:])
