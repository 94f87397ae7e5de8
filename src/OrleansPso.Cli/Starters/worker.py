"""Answers each line of variables with a line of results. Put your own model here."""

import json
import math
import sys

# Slow preparation, such as loading data, belongs up here: it happens once.
SAMPLES = [(0, 5.02), (1, 3.68), (2, 2.77), (4, 1.49), (8, 0.46)]

for line in sys.stdin:
    variables = json.loads(line)
    errors = [variables["amplitude"] * math.exp(-variables["rate"] * t) - y for t, y in SAMPLES]
    # Without the flush, the answer could wait in a buffer for ever.
    print(json.dumps({"value": sum(error**2 for error in errors)}), flush=True)
