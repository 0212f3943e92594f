"""Shops that order together. The demands are made-up data."""

import json
import math
import sys

params = json.loads(sys.stdin.readline())["params"]
demand = params.get("demand", {"bakery": 900, "cafe": 400, "deli": 250, "grocer": 1600, "kiosk": 60})
amounts = list(demand.values())


def cost(members):
    total = sum(amounts[member] for member in members)
    return None if len(members) > 1 and total > 2000 else math.sqrt(2 * 50 * 4 * total)


print(json.dumps({"protocol": 1, "agents": list(demand), "sense": "cost"}), flush=True)
for line in sys.stdin:
    for members in json.loads(line):
        print(json.dumps({"members": members, "value": cost(members)}), flush=True)
