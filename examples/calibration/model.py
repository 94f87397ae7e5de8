"""Answers each line of parameters with the model's root-mean-square error against the data, in mm."""

import csv
import json
import math
import sys

MASS = 1.5  # kg
STEPS_PER_SAMPLE = 10


def solve(times, stiffness, damping, pull):
    """The position at each time, from rest, by fourth-order Runge-Kutta."""

    def slope(x, v):
        return v, -(stiffness * x + damping * v) / MASS

    x, v, now = pull, 0.0, 0.0
    for time in times:
        h = (time - now) / STEPS_PER_SAMPLE
        for _ in range(STEPS_PER_SAMPLE):
            x1, v1 = slope(x, v)
            x2, v2 = slope(x + h / 2 * x1, v + h / 2 * v1)
            x3, v3 = slope(x + h / 2 * x2, v + h / 2 * v2)
            x4, v4 = slope(x + h * x3, v + h * v3)
            x, v = x + h / 6 * (x1 + 2 * x2 + 2 * x3 + x4), v + h / 6 * (v1 + 2 * v2 + 2 * v3 + v4)
        now = time
        yield x


with open(sys.argv[1], newline="", encoding="utf-8") as file:
    times, measured = zip(*((float(row["seconds"]), float(row["mm"])) for row in csv.DictReader(file)))

for line in sys.stdin:
    errors = [model - data for model, data in zip(solve(times, **json.loads(line)), measured)]
    rms = math.sqrt(sum(error**2 for error in errors) / len(errors))
    print(json.dumps({"value": rms, "worst": max(map(abs, errors))}), flush=True)
