"""Flies one ball. Try it by hand: echo '{"angle": 30, "mass": 0.1}' | python3 throw.py"""

import json
import math
import sys

ENERGY = 50.0  # J
DRAG = 0.02  # N for each m/s
GRAVITY = 9.81  # m/s^2
STEP = 0.002  # s


def throw(angle, mass):
    """The distance and the time of flight, by the midpoint rule."""
    speed = math.sqrt(2 * ENERGY / mass)
    vx, vy = speed * math.cos(math.radians(angle)), speed * math.sin(math.radians(angle))
    x = y = time = 0.0
    slowing = DRAG / mass
    while True:
        mid_vx = vx - slowing * vx * STEP / 2
        mid_vy = vy - (slowing * vy + GRAVITY) * STEP / 2
        if y + mid_vy * STEP < 0:
            rest = -y / mid_vy
            return x + mid_vx * rest, time + rest
        x, y, time = x + mid_vx * STEP, y + mid_vy * STEP, time + STEP
        vx, vy = vx - slowing * mid_vx * STEP, vy - (slowing * mid_vy + GRAVITY) * STEP


variables = json.load(sys.stdin)
distance, seconds = throw(variables["angle"], variables["mass"])
print(json.dumps({"value": distance, "seconds": seconds}))
