"""Prints the evaluations per second of classic PSO on the sphere, with each evaluation a Dask future on two local workers."""
import sys
import time

import numpy as np
from distributed import Client, LocalCluster

INERTIA, PULL, BOUND = 0.729844, 1.49618, 5.0
WARM_UP = 10


def sphere(point):
    return float(point @ point)


def rate(client, dimensions, particles, iterations):
    random = np.random.default_rng(1)
    shape = (particles, dimensions)
    position = random.uniform(-BOUND, BOUND, shape)
    velocity = random.uniform(-BOUND, BOUND, shape)
    best, best_value = position.copy(), np.full(particles, np.inf)
    start = time.perf_counter()
    for _ in range(iterations):
        values = np.array(client.gather(client.map(sphere, list(position), pure=False)))
        improved = values < best_value
        best[improved], best_value[improved] = position[improved], values[improved]
        leader = best[best_value.argmin()]
        velocity = INERTIA * velocity + PULL * random.random(shape) * (best - position) + PULL * random.random(shape) * (leader - position)
        position = np.clip(position + velocity, -BOUND, BOUND)
    return particles * iterations / (time.perf_counter() - start)


if __name__ == "__main__":
    dimensions, particles, iterations = map(int, sys.argv[1:])
    with LocalCluster(n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None) as cluster, Client(cluster) as client:
        rate(client, dimensions, particles, WARM_UP)
        print(rate(client, dimensions, particles, iterations))
