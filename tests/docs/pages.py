"""The manual's pages and their fenced blocks."""
import os
import re
from collections import namedtuple
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
ARREXP = Path(os.environ["ARREXP"]).resolve()
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]

# `after` is the text between the block before and this one.
Block = namedtuple("Block", "language text line after")


def blocks(page):
    text = page.read_text(encoding="utf-8")
    end = 0
    for match in re.finditer(r"^```(\w*)\n(.*?)^```$", text, re.MULTILINE | re.DOTALL):
        yield Block(match[1], match[2], text.count("\n", 0, match.start()) + 1,
                    text[end:match.start()])
        end = match.end()
