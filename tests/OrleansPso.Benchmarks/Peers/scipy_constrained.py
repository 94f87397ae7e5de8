"""Runs COBYLA or SLSQP on the unit box, from its middle and then from random points, until the input ends.

Each point is printed on a line, and the answer is a line with the value and then the constraints, which are met at or below 0.
"""
import sys
import warnings

import numpy as np
from scipy.optimize import minimize

method, dimensions, seed = sys.argv[1], int(sys.argv[2]), int(sys.argv[3])
answers = {}


def evaluate(point):
    key = " ".join(repr(float(coordinate)) for coordinate in point)
    if key not in answers:
        print(key, flush=True)
        line = sys.stdin.readline()
        if not line:
            sys.exit()
        answers[key] = np.array(line.split(), dtype=float)
    return answers[key]


constraints = [{"type": "ineq", "fun": lambda point: -evaluate(point)[1:]}]
if method == "COBYLA":
    constraints.append({"type": "ineq", "fun": lambda point: np.concatenate([point, 1 - point])})
    settings = {"tol": 1e-12, "options": {"rhobeg": 0.2, "maxiter": 10**6}}
else:
    settings = {"bounds": [(0, 1)] * dimensions, "options": {"ftol": 1e-12, "maxiter": 10**6}}

warnings.simplefilter("ignore")
random = np.random.default_rng(seed)
start = np.full(dimensions, 0.5)
while True:
    minimize(lambda point: evaluate(point)[0], start, method=method, constraints=constraints, **settings)
    start = random.random(dimensions)
