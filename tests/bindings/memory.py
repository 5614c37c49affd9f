"""Whether many calls leave the process's memory as it was."""
import os
from pathlib import Path

# A leak of one of malloc's smallest blocks in every tenth of a million calls is three times this.
ALLOWANCE = 1 << 20


def resident_bytes():
    return int(Path("/proc/self/statm").read_text().split()[1]) * os.sysconf("SC_PAGE_SIZE")


def growth(run, count):
    """The bytes that run(count) adds, once a shorter run has warmed the allocators."""
    run(count // 10)
    before = resident_bytes()
    run(count)
    return resident_bytes() - before
