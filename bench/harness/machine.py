"""The hardware and system that a run was measured on."""
import os
import platform
from pathlib import Path

VECTOR_FLAGS = {"avx2": "AVX2", "avx512bw": "AVX-512", "asimd": "NEON"}


def describe() -> dict[str, str]:
    pairs = (line.partition(":") for line in Path("/proc/cpuinfo").read_text().splitlines())
    cpu = {key.strip(): value.strip() for key, _, value in pairs}
    name = cpu.get("model name", platform.machine())
    if "cpu family" in cpu:
        name += f" (family {cpu['cpu family']}, model {cpu['model']})"
    flags = cpu.get("flags", cpu.get("Features", "")).split()
    vectors = [label for flag, label in VECTOR_FLAGS.items() if flag in flags]
    memory = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")
    return {
        "Processor": ", ".join([name, f"{len(os.sched_getaffinity(0))} cores", *vectors]),
        "Memory": f"{memory / 2**30:.0f} GiB",
        "System": platform.freedesktop_os_release()["PRETTY_NAME"],
        "Load average": f"{os.getloadavg()[0]:.1f}, in the last minute of the run",
    }
