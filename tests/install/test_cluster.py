#!/usr/bin/python3
"""Tests examples/cluster.py on real Dask processes, against the command: test_cluster.py ARREXP.

The Python package must be installed, or on $PYTHONPATH.
"""
import json
import os
import runpy
import subprocess
import sys
import tempfile
import time
import unittest
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path

import psutil

ROOT = Path(__file__).resolve().parents[2]
EXAMPLE = ROOT / "examples/cluster.py"
EXPRESSION = ROOT / "fixtures/examples/gallons.json"
FILES, RECORDS, PATIENCE = 12, 2000, 120
KINDS = [1, True, "é", None, [1], {"a": 1, "b": 2}, {"b": 2, "a": 1}]


def feed(path, reading):
    """Writes records to a named pipe for as long as anything reads it."""
    with suppress(BrokenPipeError), path.open("wb", buffering=0) as pipe:
        reading.add(path)
        while True:
            pipe.write(b'{"value": 1}\n')
            time.sleep(0.01)


class ClusterTest(unittest.TestCase):
    def setUp(self):
        self.work = Path(self.enterContext(tempfile.TemporaryDirectory()))
        for name in "in", "out":
            (self.work / name).mkdir()

        # The names are relative, have a space, and are not in sorted order. The first file is
        # empty.
        self.sources = [f"in/day {FILES - number}.log" for number in range(FILES)]
        for number, source in enumerate(self.sources):
            values = range(number * RECORDS, (number + 1) * RECORDS) if number else []
            (self.work / source).write_text(
                "".join(json.dumps({"value": value / 8, "kind": KINDS[value % len(KINDS)]}) + "\n"
                        for value in values))

    def start(self, *options, expression=EXPRESSION):
        job = self.enterContext(subprocess.Popen(
            [EXAMPLE, *options, expression, "out/job", *self.sources],
            cwd=self.work, stderr=subprocess.PIPE, text=True))
        self.addCleanup(job.kill)
        return job

    def finish(self, job, status):
        errors = job.communicate(timeout=PATIENCE)[1]
        self.assertEqual(job.returncode, status, errors)
        return errors

    def assert_same_as_one_run(self):
        expected = subprocess.check_output([ARREXP, "--lines", EXPRESSION, *self.sources],
                                           cwd=self.work)
        self.assertEqual(expected.count(b"gallon/hour"), (FILES - 1) * RECORDS)
        self.assertEqual(os.listdir(self.work / "out"), ["job"])
        parts = sorted((self.work / "out/job").iterdir())
        self.assertEqual(b"".join(part.read_bytes() for part in parts), expected)

    def test_two_local_workers(self):
        self.finish(self.start("--workers", "2"), 0)
        self.assert_same_as_one_run()

    def test_grouped_total(self):
        (self.work / "key.json").write_text('"$kind"')
        (self.work / "value.dala").write_text("$value * 3")
        job = self.start("--workers", "2", "--total-by", "key.json", expression="value.dala")
        self.finish(job, 0)
        groups = {}
        for value in range(RECORDS, FILES * RECORDS):
            # The last two kinds are one group.
            groups.setdefault(min(value % len(KINDS), len(KINDS) - 2), []).append(value / 8 * 3)
        rows = [{"group": KINDS[kind], "count": len(terms), "sum": sum(terms)}
                for kind, terms in groups.items()]
        totals = (self.work / "out/job/totals.jsonl").read_bytes()
        self.assertEqual(list(map(json.loads, totals.splitlines())), rows)

    def test_running_scheduler(self):
        with runpy.run_path(str(EXAMPLE))["local_cluster"](2) as cluster:
            self.finish(self.start("--scheduler", cluster.scheduler_address), 0)
        self.assert_same_as_one_run()

    def test_bad_record_names_its_file_and_leaves_nothing(self):
        bad = self.sources[FILES // 2]
        with (self.work / bad).open("a") as source:
            source.write('{"value": }\n{"value": 1}\n')
        errors = self.finish(self.start("--workers", "2"), 1)
        self.assertIn(f"{bad}:{RECORDS + 1}:", errors)
        self.assertNotIn("Traceback", errors)
        self.assertEqual(os.listdir(self.work / "out"), [])

    def start_endless(self, *options):
        """Starts a job on two pipes, and waits until it reads both. Returns it and the feeders."""
        self.sources = [self.work / "in/first", self.work / "in/second"]
        pool, reading = self.enterContext(ThreadPoolExecutor()), set()
        for source in self.sources:
            os.mkfifo(source)
            # This unblocks a feeder whose pipe the job never opened.
            self.addCleanup(lambda path: os.close(os.open(path, os.O_NONBLOCK)), source)
        feeders = [pool.submit(feed, source, reading) for source in self.sources]
        job = self.start(*options)
        deadline = time.monotonic() + PATIENCE
        while len(reading) < 2:
            self.assertLess(time.monotonic(), deadline)
            self.assertIsNone(job.poll())
            time.sleep(0.05)
        return job, feeders

    def assert_fails_and_leaves_nothing(self, job, feeders):
        self.finish(job, 1)
        for feeder in feeders:
            feeder.result(timeout=PATIENCE)
        self.assertEqual(os.listdir(self.work / "out"), [])

    def test_a_running_job_is_private_and_stops_when_terminated(self):
        job, feeders = self.start_endless("--workers", "2")
        script = psutil.Process(job.pid)
        hosts = {socket.laddr.ip for process in [script, *script.children(recursive=True)]
                 for socket in process.connections()}
        self.assertEqual(hosts, {"127.0.0.1"})
        self.assertFalse((self.work / "out/job").exists())
        job.terminate()
        self.assert_fails_and_leaves_nothing(job, feeders)

    def test_failure_stops_the_tasks_on_a_cluster_that_stays(self):
        with runpy.run_path(str(EXAMPLE))["local_cluster"](2) as cluster:
            job, feeders = self.start_endless("--scheduler", cluster.scheduler_address)
            self.sources[0].write_bytes(b"}\n")
            self.assert_fails_and_leaves_nothing(job, feeders)

    def test_a_bad_expression_is_refused(self):
        (self.work / "bad.json").write_text('["nope"]')
        errors = self.finish(self.start(expression="bad.json"), 2)
        self.assertIn("bad.json: expression:1:1:", errors)

    def test_earlier_output_is_refused(self):
        (self.work / "out/job").mkdir()
        self.assertIn("already exists", self.finish(self.start(), 2))


if __name__ == "__main__":
    ARREXP = Path(sys.argv.pop(1)).resolve()
    unittest.main(verbosity=2)
