"""The examples of one page of the manual."""
import sys
from pathlib import Path

sys.path.append(str(Path(__file__).resolve().parents[1] / "docs"))

from pages import ROOT, blocks  # noqa: E402


def page_blocks(name):
    return list(blocks(ROOT / "docs" / name))
