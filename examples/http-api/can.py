"""Answers each radius, in cm, with the surface of a can of that radius that holds 330 ml."""
import json
import math
import sys

for line in sys.stdin:
    radius = json.loads(line)["radius"]
    height = 330 / (math.pi * radius**2)
    print(json.dumps({"value": 2 * math.pi * radius * (radius + height), "height": height}), flush=True)
