"""Answers each line such as {"tour": [2, 0, 1]} with the length of that round trip."""

import csv
import json
import math
import sys

with open(sys.argv[1], newline="", encoding="utf-8") as file:
    towns = [(float(row["east_km"]), float(row["north_km"])) for row in csv.DictReader(file)]

for line in sys.stdin:
    stops = [towns[index] for index in json.loads(line)["tour"]]
    print(math.fsum(math.dist(stops[i - 1], stops[i]) for i in range(len(stops))), flush=True)
