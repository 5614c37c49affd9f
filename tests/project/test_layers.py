"""Includes and links point one way: down the layers of src/."""
import graphlib
import json
import os
import re
import subprocess
import unittest
from pathlib import Path

SOURCE = Path(__file__).resolve().parents[2] / "src"
BUILD = Path(os.environ["BUILD_ROOT"]).resolve()
FILES = sorted(path.relative_to(SOURCE) for path in SOURCE.rglob("*.[ch]"))
LAYERS = ["base", "number", "value", "json", "ast", "syntax", "program", "advice", "data", "rules",
          "eval", "columns", "passes", "compile", "ops", "stream", "query", "api"]


def module(path):
    return path.parts[0]


def at_or_below(upper):
    return LAYERS[:LAYERS.index(upper) + 1]


def may_include(path, header):
    if module(path) == "cli":
        return module(header) == "cli"
    return module(header) in at_or_below(module(path))


def may_link(path, definer):
    if module(path) == "cli":
        return module(definer) in ("cli", "api")
    return module(definer) in at_or_below(module(path))


def includes():
    """Each file of src/ with each file of src/ that it includes."""
    for path in FILES:
        text = (SOURCE / path).read_text(encoding="utf-8")
        for name in re.findall(r'^\s*#\s*include\s*["<](.*?)[">]', text, re.MULTILINE):
            for header in SOURCE / path.parent / name, SOURCE / name:
                if header.exists():
                    yield path, header.resolve().relative_to(SOURCE)


def find_cycle(edges):
    """The modules of a cycle of includes, or None. A .c file and its .h file are one module."""
    sorter = graphlib.TopologicalSorter()
    for edge in edges:
        user, used = (str(file.with_suffix("")) for file in edge)
        if user != used:
            sorter.add(user, used)
    try:
        sorter.prepare()
    except graphlib.CycleError as error:
        return error.args[1]
    return None


def objects():
    """Each source of the library and the command, generated ones too, with its object file."""
    for entry in json.loads((BUILD / "compile_commands.json").read_text(encoding="utf-8")):
        source, output = ((BUILD / entry[key]).resolve() for key in ("file", "output"))
        if output.is_relative_to(BUILD / "src") or output.parent == BUILD / "arrexp.p":
            for root in SOURCE, BUILD / "src":
                if source.is_relative_to(root):
                    yield source.relative_to(root), output


def symbols(which):
    """Each source with each global name that nm lists for its object file."""
    sources = {str(output): path for path, output in objects()}
    listing = subprocess.check_output(
        ["nm", "--portability", "--print-file-name", "--extern-only", which, *sources], text=True)
    return [(sources[output], name) for output, name in re.findall(r"(.*): (\S+) ", listing)]


class Includes(unittest.TestCase):
    def test_every_folder_is_a_layer(self):
        self.assertLessEqual({module(path) for path in FILES}, {*LAYERS, "cli"})

    def test_they_point_down(self):
        edges = list(includes())
        self.assertIn((Path("ops/math/arithmetic.c"), Path("ops/family.h")), edges)
        self.assertEqual([f"{path} includes {header}" for path, header in edges
                          if not may_include(path, header)], [])

    def test_no_folder_has_a_cycle(self):
        self.assertIsNone(find_cycle(includes()))

    def test_a_cycle_is_found(self):
        edges = [(Path("a.c"), Path("a.h")), (Path("a.c"), Path("b.h"))]
        self.assertIsNone(find_cycle(edges))
        self.assertEqual(find_cycle([*edges, (Path("b.c"), Path("a.h"))]), ["a", "b", "a"])


class Links(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.definers = {name: path for path, name in symbols("--defined-only")}

    def test_they_point_down(self):
        uses = [(path, name) for path, name in symbols("--undefined-only") if name in self.definers]
        self.assertLessEqual({"ops", "api", "cli"}, {module(path) for path, _ in uses})
        self.assertEqual([f"{path} uses {name} from {self.definers[name]}" for path, name in uses
                          if not may_link(path, self.definers[name])], [])

    def test_public_functions_are_defined_in_api(self):
        public = {name: path for name, path in self.definers.items() if name.startswith("arrexp_")}
        self.assertIn("arrexp_compile", public)
        self.assertEqual({name: path for name, path in public.items() if module(path) != "api"}, {})
