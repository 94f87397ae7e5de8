"""Reads one point and prints its result. Put your own model here."""

import json
import math
import sys

variables = json.load(sys.stdin)
radius, height = variables["radius"], variables["height"]

area = 2 * math.pi * radius * (radius + height)
volume = math.pi * radius**2 * height

print(json.dumps({"value": area, "volume": volume}))
