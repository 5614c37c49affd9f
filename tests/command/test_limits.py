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

    def test_an_endless_expression_is_refused(self):
        self.fails(LIMIT, "/dev/zero", says="16 MiB", **capped(2048))

    def test_running_out_of_memory(self):
        self.fails(LIMIT, "--lines", "--keep-going", "-e", '["length", ["pad-end", "", ["data"]]]',
                   feed="1\n90000000\n2\n", out="1\n2\n", says="out of memory", **capped(64))
        for options in [], ["--lines"]:
            self.fails(LIMIT, *options, "-e", "1", "/dev/zero", says="out of memory", **capped(64))

    def test_a_stream_may_be_larger_than_memory(self):
        record = json.dumps({"n": 0, "pad": "x" * 1000})
        for layout, text in [("--lines", (record + "\n") * 80_000),
                             ("--each", "[" + (record + ",") * 80_000 + record + "]")]:
            self.succeeds(layout, "-j", "1", "--filter", "-e", '"$n"', feed=text, out="",
                          **capped(32))
