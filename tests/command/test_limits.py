"""Greedy expressions meet the default limits, and a lack of memory is an ordinary error."""
import json
import os
import resource
import unittest

from harness import LIMIT, CommandTest

NUMBERS = json.dumps(list(range(20_000)))


def capped(mebibytes):
    def cap():
        resource.setrlimit(resource.RLIMIT_AS, (mebibytes << 20, mebibytes << 20))
    return {"preexec_fn": cap}


def doubled(operator, body):
    return json.dumps(["let", "v", "x", *["v", [operator, "$v", "$v"]] * 60, body])


def for_each_pair(operator, body):
    return json.dumps([operator, ["data"], "x", [operator, ["data"], "y", body]])


@unittest.skipIf(os.environ.get("SANITIZED") == "true", "sanitizers need unlimited address space")
class Capped(CommandTest):
    def test_the_defaults_stop_an_expression_within_2_gib(self):
        for expression in [doubled("concat", "$v"), doubled("list", "$v"),
                           doubled("list", ["to-string", "$v"]), for_each_pair("map", "$y"),
                           for_each_pair("every", True)]:
            with self.subTest(expression[-60:]):
                self.fails(LIMIT, "-e", expression, self.file("d.json", NUMBERS), says="limit",
                           **capped(2048))

    def test_the_defaults_stop_a_pattern_within_2_gib(self):
        for pattern in "a[ab]{999}[cd]", "(a|b)*c", "((a{999}){999}){999}":
            with self.subTest(pattern):
                expression = ["capture", ["pad-end", "", 20_000_000, "a"], pattern]
                self.fails(LIMIT, "-e", json.dumps(expression), says="limit", **capped(2048))
        many = ["list", *(["matches", "$s", f"a{{200000}}{i}"] for i in range(1000))]
        self.fails(LIMIT, self.file("e.json", json.dumps(many)), says="patterns together",
                   **capped(2048))

    def test_an_endless_expression_is_refused(self):
        self.fails(LIMIT, "/dev/zero", says="16 MiB", **capped(2048))

    def test_running_out_of_memory(self):
        self.fails(LIMIT, "--lines", "--keep-going", "-e", '["length", ["pad-end", "", ["data"]]]',
                   feed="1\n90000000\n2\n", out="1\n2\n", says="out of memory", **capped(64))
        for options in [], ["--lines"]:
            self.fails(LIMIT, *options, "-e", "1", "/dev/zero", says="out of memory", **capped(64))

    def test_a_large_array_is_counted_and_totalled_in_place(self):
        path = self.file("d.json", json.dumps([{"n": 2, "b": [0, 0, 0, 0]}] * 500_000))
        for expression, out in [('["length", ["data"]]', "500000\n"),
                                ('["sum", ["map", ["data"], "x", "$x.n"]]', "1000000\n")]:
            self.succeeds("-e", expression, path, out=out, **capped(48))

    def test_indented_output_may_be_larger_than_memory(self):
        path = self.file("d.json", "[" * 1000 + "0," * 40_000 + "0" + "]" * 1000)
        with open(os.devnull, "wb") as nowhere:
            self.succeeds("--pretty", "-e", '["data"]', path, out="", stdout=nowhere, **capped(32))

    def test_a_string_outside_the_records_may_be_larger_than_memory(self):
        self.succeeds("--each-in", "a", "-j", "1", "-e", '["data"]', out="1\n", **capped(32),
                      feed='{"b": ["' + "x" * 40_000_000 + '"], "a": [1]}')

    def test_a_stream_may_be_larger_than_memory(self):
        record = json.dumps({"n": 0, "pad": "x" * 1000})
        for layout, text in [("--lines", (record + "\n") * 80_000),
                             ("--each", "[" + (record + ",") * 80_000 + record + "]")]:
            self.succeeds(layout, "-j", "1", "--filter", "-e", '"$n"', feed=text, out="",
                          **capped(32))
