"""Runs the cases of a set, for freezing them and for testing them. README.md gives their form."""
import json
import shutil
import subprocess
import tempfile
from pathlib import Path

TIMEOUT = 120
ARGUMENTS = {"dala": "--lang=dala", "elise": "--lang=elise", "jsonlogic": "--lang=jsonlogic",
             "lenient": "--lenient", "deny": "--deny-warnings", "clock": "--now=2026-03-01T12:30Z"}


def read(path):
    with path.open(encoding="utf-8") as lines:
        return [json.loads(line) for line in lines]


def spell(cases):
    return "".join(json.dumps(case, ensure_ascii=False) + "\n" for case in cases)


def run_library(evaluate, expressions):
    """What a build of a set's evaluate.c gives for each expression."""
    output = subprocess.check_output([evaluate], input=spell(expressions).encode(), timeout=TIMEOUT)
    return [json.loads(line) for line in output.splitlines()]


def run_command(arrexp, case, frozen_set):
    """The exit status and the standard output, in a folder with the files that the case names."""
    encoding = case.get("encoding", "utf-8")
    with tempfile.TemporaryDirectory() as folder:
        for shared in frozen_set.glob("files/*"):
            if shared.name in case["args"]:
                shutil.copy(shared, folder)
        for name, text in case.get("files", {}).items():
            Path(folder, name).write_bytes(text.encode(encoding))
        ran = subprocess.run([arrexp, *case["args"]], input=case.get("input", "").encode(encoding),
                             cwd=folder, capture_output=True, timeout=TIMEOUT)
    return [ran.returncode, ran.stdout.decode()]


def as_command(expression):
    """The command line that evaluates a stored expression."""
    options = [ARGUMENTS[word] for word in expression.get("options", "").split()]
    return {"args": [*options, "-e", expression["expression"]], "input": expression.get("data", "")}
