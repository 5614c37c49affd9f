"""Random rules in the operators of json-logic-js, of any arity and types, and data for them."""

NUMBERS = [0, -0.0, 1, -1, 2, 3, -2, 7, 10, 0.5, -1.5, 2.25, 1e21, 1e-7, 1e308, 2 ** 53 + 1]
STRINGS = ["", " ", "a", "b", "abc", "Héllo", "0", "-0", "1", "2", "-2", "10", " 3 ", "1.5", ".5",
           "5.", "1e2", "1e", "3px", "0x1F", "0b11", "+4", "Infinity", "-Infinityx", "NaN", "1,2",
           "true", "null", "undefined", "[object Object]", "$a", "a.b", "length", "\uffee", "\n7",
           "\u00a08", "1_0", "0o7", "-0x1", "1e999", "2026-03-01", "xs", "b,"]
KEYS = ["a", "b", "c", "n", "s", "xs", "length", "0", "current", "'item1'"]
STEPS = KEYS + ["1", "2", "01", "", "accumulator", "absent"]

# The usual number of arguments of each.
OPERATORS = {
    "==": 2, "!=": 2, "===": 2, "!==": 2, "<": 2, "<=": 2, ">": 2, ">=": 2, "!": 1, "!!": 1,
    "+": 2, "-": 2, "*": 2, "/": 2, "%": 2, "min": 2, "max": 2, "cat": 2, "substr": 3, "in": 2,
    "merge": 2, "if": 3, "?:": 3, "and": 2, "or": 2, "log": 1, "var": 1, "missing": 2,
    "missing_some": 2, "map": 2, "filter": 2, "reduce": 3, "all": 2, "some": 2, "none": 2,
}
LOOPS = ["map", "filter", "reduce", "all", "some", "none"]


def scalar(rng):
    return rng.choice(rng.choice([NUMBERS, NUMBERS[:9], STRINGS, STRINGS, [None, True, False]]))


def value(rng, depth):
    kind = rng.randrange(5) if depth else None
    if kind == 0:
        return [value(rng, depth - 1) for _ in range(rng.randrange(4))]
    if kind == 1:
        # json-logic-js would run an object of one key as a rule, if `missing` took it for a path.
        return {key: value(rng, depth - 1) for key in rng.sample(KEYS, rng.choice([0, 2, 3, 4]))}
    return scalar(rng)


def record(rng):
    if rng.random() < 0.1:
        return value(rng, 2)
    return {key: value(rng, 2) for key in rng.sample(KEYS, 6)} | {
        "n": rng.choice(NUMBERS), "s": rng.choice(STRINGS),
        "xs": [value(rng, 1) for _ in range(rng.randrange(5))]}


def path(rng):
    if rng.random() < 0.1:
        return rng.choice([None, "", 0, 1, 1.5, -1, True, [], ["a"], ["a", 1]])
    if rng.random() < 0.3:
        return rng.choice(["n", "s", "xs", "xs.0", "xs.1", "xs.-1", "xs.length", "s.0", "s.length"])
    return ".".join([rng.choice(KEYS), *rng.choices(STEPS, k=rng.choice([0, 0, 0, 1, 1, 2]))])


def read(rng, inside):
    if inside and rng.random() < 0.6:
        return {"var": rng.choice(["", "current", "accumulator", "current.a"]
                                  if inside == "reduce" else ["", "", "a"])}
    return {"var": [path(rng), scalar(rng)] if rng.random() < 0.2 else path(rng)}


def argument(rng, name, index, depth, inside):
    """A random argument, usually of the kind that the operator expects in that place."""
    if name in LOOPS and index == 1:
        return rule(rng, depth, name)
    if rng.random() < 0.7:
        if name in LOOPS and index == 0 or name == "in" and index == 1:
            return rng.choice([{"var": "xs"}, [rule(rng, 0, inside) for _ in range(3)]])
        if name == "missing" or name == "var" and index == 0:
            return path(rng)
        if name == "missing_some":
            return [path(rng) for _ in range(rng.randrange(4))] if index else rng.randrange(3)
        if name == "substr" and index:
            return rng.choice(NUMBERS)
    return rule(rng, depth, inside)


def rule(rng, depth, inside=None):
    chance = rng.random()
    if depth == 0 or chance < 0.2:
        return read(rng, inside) if rng.random() < 0.5 else value(rng, 1)
    if chance < 0.25:
        return [rule(rng, depth - 1, inside) for _ in range(rng.randrange(3))]
    if chance < 0.255:
        return {"no such operator": 1}
    name = rng.choice(list(OPERATORS))
    count = OPERATORS[name] if rng.random() < 0.7 else rng.randrange(6)
    arguments = [argument(rng, name, index, depth - 1, inside) for index in range(count)]
    return {name: arguments[0] if count == 1 and rng.random() < 0.5 else arguments}
