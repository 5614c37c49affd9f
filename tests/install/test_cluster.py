#!/usr/bin/python3
"""Tests examples/cluster.py on real Dask processes: test_cluster.py ARREXP."""
import json
import os
import runpy
import subprocess
import sys
import tempfile
import time
import unittest
from pathlib import Path
from unittest import mock

import psutil

ROOT = Path(__file__).resolve().parents[2]
EXAMPLE = ROOT / "examples/cluster.py"
EXPRESSION = ROOT / "fixtures/examples/gallons.json"
FILES, RECORDS, PATIENCE = 12, 2000, 120

# Stands before arrexp on the workers' PATH. It notes which process called it, and waits for the
# test to have looked at the running cluster.
SPY = """#!/bin/sh
echo $PPID >>'{work}/callers'
while [ -e '{work}/hold' ]; do sleep 0.05; done
exec '{arrexp}' "$@"
"""


class ClusterTest(unittest.TestCase):
    def setUp(self):
        self.work = Path(self.enterContext(tempfile.TemporaryDirectory()))
        for name in "bin", "in", "out":
            (self.work / name).mkdir()
        spy = self.work / "bin/arrexp"
        spy.write_text(SPY.format(work=self.work, arrexp=ARREXP))
        spy.chmod(0o755)
        (self.work / "callers").touch()
        self.enterContext(mock.patch.dict(os.environ, PATH=f"{spy.parent}:{os.environ['PATH']}"))

        # Relative, with a space, in an order that is not that of their names; the first is empty.
        self.sources = [f"in/day {FILES - number}.log" for number in range(FILES)]
        for number, source in enumerate(self.sources):
            values = range(number * RECORDS, (number + 1) * RECORDS) if number else []
            (self.work / source).write_text(
                "".join(json.dumps({"value": value / 7}) + "\n" for value in values))

    def start(self, *options):
        job = self.enterContext(subprocess.Popen(
            [EXAMPLE, *options, EXPRESSION, "out/job", *self.sources],
            cwd=self.work, stderr=subprocess.PIPE, text=True))
        self.addCleanup(job.kill)
        return job

    def finish(self, job, status):
        errors = job.communicate(timeout=PATIENCE)[1]
        self.assertEqual(job.returncode, status, errors)
        return errors

    def callers(self):
        return {int(pid) for pid in (self.work / "callers").read_text().split()}

    def assert_same_as_one_run(self):
        expected = subprocess.check_output([ARREXP, "--lines", EXPRESSION, *self.sources],
                                           cwd=self.work)
        self.assertEqual(expected.count(b"gallon/hour"), (FILES - 1) * RECORDS)
        self.assertEqual(os.listdir(self.work / "out"), ["job"])
        parts = sorted((self.work / "out/job").iterdir())
        self.assertEqual(b"".join(part.read_bytes() for part in parts), expected)

    def test_two_local_workers_on_loopback(self):
        hold = self.work / "hold"
        hold.touch()
        job = self.start("--workers", "2")
        deadline = time.monotonic() + PATIENCE
        while len(self.callers()) < 2 and job.poll() is None and time.monotonic() < deadline:
            time.sleep(0.05)
        script = psutil.Process(job.pid)
        processes = [script, *map(psutil.Process, self.callers())]
        hosts = {socket.laddr.ip for process in processes for socket in process.connections()}
        output_came_early = (self.work / "out/job").exists()
        hold.unlink()

        self.finish(job, 0)
        self.assertEqual(hosts, {"127.0.0.1"})
        self.assertFalse(output_came_early)
        self.assertEqual(len(self.callers()), 2)
        self.assert_same_as_one_run()

    def test_running_scheduler(self):
        with runpy.run_path(str(EXAMPLE))["local_cluster"](2) as cluster:
            self.finish(self.start("--scheduler", cluster.scheduler_address), 0)
            self.assertLessEqual(self.callers(), {nanny.pid for nanny in cluster.workers.values()})
        self.assert_same_as_one_run()

    def test_bad_record_names_its_file_and_leaves_nothing(self):
        bad = self.sources[FILES // 2]
        with (self.work / bad).open("a") as source:
            source.write('{"value": }\n{"value": 1}\n')
        errors = self.finish(self.start("--workers", "2"), 1)
        self.assertIn(f"{bad}:{RECORDS + 1}:", errors)
        self.assertNotIn("Traceback", errors)
        self.assertEqual(os.listdir(self.work / "out"), [])

    def test_earlier_output_is_refused(self):
        (self.work / "out/job").mkdir()
        self.assertIn("already exists", self.finish(self.start(), 2))


if __name__ == "__main__":
    ARREXP = Path(sys.argv.pop(1)).resolve()
    unittest.main(verbosity=2)
