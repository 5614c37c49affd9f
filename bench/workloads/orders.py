#!/usr/bin/env python3
"""Print COUNT synthetic orders of ITEMS items each as JSON Lines: orders.py COUNT ITEMS."""
import json
import random
import sys


def item(rng: random.Random) -> dict[str, float]:
    return {"sku": rng.randrange(100_000), "price": round(rng.uniform(1, 200), 2),
            "qty": rng.randint(1, 40)}


def main() -> None:
    rng = random.Random(1)
    for index in range(int(sys.argv[1])):
        order = {"id": index, "items": [item(rng) for _ in range(int(sys.argv[2]))]}
        print(json.dumps(order, separators=(",", ":")))


if __name__ == "__main__":
    main()
