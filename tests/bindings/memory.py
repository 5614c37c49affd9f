"""Measures whether many calls make the process's memory grow, and caps its growth."""
import os
import resource
from contextlib import contextmanager
from pathlib import Path

# Leaking malloc's smallest block in one of every ten calls, over a million calls, would take three
# times this.
ALLOWANCE = 1 << 20


def resident_bytes():
    return int(Path("/proc/self/statm").read_text().split()[1]) * os.sysconf("SC_PAGE_SIZE")


@contextmanager
def capped(megabytes):
    """Makes the process run out of memory if it grows by more than this."""
    limits = resource.getrlimit(resource.RLIMIT_AS)
    size = int(Path("/proc/self/statm").read_text().split()[0]) * os.sysconf("SC_PAGE_SIZE")
    resource.setrlimit(resource.RLIMIT_AS, (size + (megabytes << 20), limits[1]))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_AS, limits)


def growth(run, count):
    """The bytes that run(count) adds, once a shorter run has warmed the allocators."""
    run(count // 10)
    before = resident_bytes()
    run(count)
    return resident_bytes() - before
