"""Measures whether many calls make the process's memory grow."""
import os
from pathlib import Path

# Leaking malloc's smallest block in one of every ten calls, over a million calls, would take three
# times this.
ALLOWANCE = 1 << 20


def resident_bytes():
    return int(Path("/proc/self/statm").read_text().split()[1]) * os.sysconf("SC_PAGE_SIZE")


def growth(run, count):
    """The bytes that run(count) adds, once a shorter run has warmed the allocators."""
    run(count // 10)
    before = resident_bytes()
    run(count)
    return resident_bytes() - before
