#!/usr/bin/env python3
"""Print rules about the events, one on each line: rules.py mixed|jsonlogic|guarded COUNT.

`jsonlogic` gives the mixed rules in that syntax. Of the guarded rules, only the first hundred can
match, so any count from there on has the same matches.
"""
import json
import random
import sys

from events import ANIMALS, COUNTRIES, NAMES

MATCHING = 100
WORDS = {"$site.country": COUNTRIES, "$animal": ANIMALS, "$name": NAMES,
         "$status": ["ok", "warn", "fault"]}
RANGES = {"$price": 200, "$qty": 40, "$value": 500}
JSONLOGIC = {"all": "and", "any": "or", "==": "==="}


def threshold(rng: random.Random) -> object:
    field = rng.choice(list(RANGES))
    return [rng.choice(["<", ">="]), field, rng.randint(1, RANGES[field])]


def equality(rng: random.Random) -> object:
    field = rng.choice(list(WORDS))
    return ["==", field, rng.choice(WORDS[field])]


def mixed(rng: random.Random, index: int) -> object:
    """Three rules in five open with a test that can be indexed."""
    return [["all", equality(rng), threshold(rng)],
            ["all", equality(rng), equality(rng), threshold(rng)],
            ["all", ["in", "$name", ["list", *rng.sample(NAMES, 2)]], "$active", threshold(rng)],
            ["all", threshold(rng), threshold(rng), equality(rng)],
            ["all", [">", ["*", "$price", "$qty"], rng.randint(1000, 8000)],
             ["any", equality(rng), threshold(rng)]]][index % 5]


def guarded(rng: random.Random, index: int) -> object:
    field = rng.choice(list(WORDS))
    label = rng.choice(WORDS[field]) if index < MATCHING else f"unseen {index}"
    return ["all", ["==", field, label], threshold(rng)]


def as_jsonlogic(rule: object) -> object:
    if isinstance(rule, str) and rule.startswith("$"):
        return {"val": rule[1:].split(".")}
    if not isinstance(rule, list):
        return rule
    arguments = [as_jsonlogic(each) for each in rule[1:]]
    return arguments if rule[0] == "list" else {JSONLOGIC.get(rule[0], rule[0]): arguments}


def main(kind: str, count: str) -> None:
    rng = random.Random(1)
    for index in range(int(count)):
        rule = (guarded if kind == "guarded" else mixed)(rng, index)
        print(json.dumps(as_jsonlogic(rule) if kind == "jsonlogic" else rule))


if __name__ == "__main__":
    main(*sys.argv[1:])
