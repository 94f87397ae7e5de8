"""Prints PySwarms' evaluations per second of processor time on the sphere, for each of several runs.

Arguments: dimensions, particles, iterations, runs.
"""
import sys
import time

import numpy as np
from pyswarms.single import GlobalBestPSO

dimensions, particles, iterations, runs = map(int, sys.argv[1:])
bounds = (np.full(dimensions, -5.0), np.full(dimensions, 5.0))
weights = {"w": 0.729844, "c1": 1.49618, "c2": 1.49618}
for seed in range(1, runs + 1):
    np.random.seed(seed)
    start = time.process_time()
    swarm = GlobalBestPSO(particles, dimensions, weights, bounds=bounds, bh_strategy="nearest")
    swarm.optimize(lambda x: (x * x).sum(axis=1), iterations, verbose=False)
    print(particles * iterations / (time.process_time() - start))
