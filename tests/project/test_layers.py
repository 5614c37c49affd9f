"""Includes point one way: down the layers of src/."""
import re
import unittest
from pathlib import Path

SOURCE = Path(__file__).resolve().parents[2] / "src"
FILES = list(SOURCE.rglob("*.[ch]"))
LAYERS = ["base", "json", "syntax", "engine", "ops", "api"]

# The command is a client like any other: it has the public header and its own.
MAY_INCLUDE = {layer: LAYERS[:rank + 1] for rank, layer in enumerate(LAYERS)} | {"cli": ["cli"]}


def included_layers(path):
    for name in re.findall(r'^\s*#\s*include\s*["<](.*?)[">]', path.read_text(), re.MULTILINE):
        for folder in path.parent, SOURCE:
            if (folder / name).exists():
                yield (folder / name).resolve().parent.name


class Layers(unittest.TestCase):
    def test_every_folder_is_a_layer(self):
        self.assertEqual({path.parent.name for path in FILES}, set(MAY_INCLUDE))

    def test_includes_point_down(self):
        edges = {(path, layer) for path in FILES for layer in included_layers(path)}
        self.assertIn((SOURCE / "json" / "scan.c", "base"), edges)
        self.assertEqual([f"{path.relative_to(SOURCE)} includes {layer}/" for path, layer in edges
                          if layer not in MAY_INCLUDE[path.parent.name]], [])
