#!/usr/bin/env python3
"""Print COUNT records of a nested request log, with optional keys, nulls and escapes."""
import json
import random
import sys

PATHS = ["/", "/api/orders", "/api/orders/search", "/login", "/static/app.js", "/café/menu"]
AGENTS = ["curl/8.5.0", "Mozilla/5.0 (X11; Linux x86_64) Firefox/128.0", None]
ERRORS = ['no route to "billing"', "timed out\n\tat pool.acquire", "cannot open C:\\spool"]


def record(rng: random.Random, index: int) -> dict[str, object]:
    status = rng.choice([200] * 12 + [304, 404, 500, 503])
    request: dict[str, object] = {"method": rng.choice(["GET", "GET", "POST"]),
                                  "path": rng.choice(PATHS), "agent": rng.choice(AGENTS)}
    if rng.random() < 0.3:
        request["query"] = {"page": rng.randint(1, 50)}
    fields: dict[str, object] = {
        "at": 1_780_000_000_000 + index * 37,
        "request": request,
        "response": {"status": status, "bytes": rng.randint(0, 90_000),
                     "ms": round(rng.expovariate(1 / 80), 1)},
        "user": {"id": rng.randint(1, 10**6), "roles": ["staff"] * rng.randint(0, 1)}
        if rng.random() < 0.6 else None,
    }
    if status >= 500:
        fields["error"] = {"message": rng.choice(ERRORS), "retried": rng.random() < 0.5}
    return fields


def main(count: str) -> None:
    rng = random.Random(1)
    for index in range(int(count)):
        print(json.dumps(record(rng, index), separators=(",", ":")))


if __name__ == "__main__":
    main(*sys.argv[1:])
