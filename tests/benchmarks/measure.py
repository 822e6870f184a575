"""Whole-process measurements, taken in pairs so that a ratio comes from one run."""

import os
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

BFCALC = [str(Path(sys.executable).with_name("bfcalc"))]


class Cost(NamedTuple):
    seconds: float  # user and system CPU time
    megabytes: float  # peak resident memory
    out: str
    err: str


def cost(command, stdin=os.devnull, status=0):
    with open(stdin) as given, tempfile.TemporaryFile() as out, tempfile.TemporaryFile() as err:
        process = subprocess.Popen(command, stdin=given, stdout=out, stderr=err)
        _, ended, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(ended)
        out.seek(0)
        err.seek(0)
        printed, complaints = out.read().decode().strip(), err.read().decode().strip()
    if process.returncode != status:
        raise SystemExit(f"{command[:4]} failed with status {process.returncode}:\n{complaints}")
    megabytes = usage.ru_maxrss / (1 << (20 if sys.platform == "darwin" else 10))
    return Cost(usage.ru_utime + usage.ru_stime, megabytes, printed, complaints)


def paired(first, second, pairs=5):
    """Calls two measurements in turn. Gives the median ratio of times, and each one's median."""
    runs = [(first(), second()) for _ in range(pairs)]
    ratio = statistics.median(a.seconds / b.seconds for a, b in runs)
    ours, theirs = (sorted(side)[pairs // 2] for side in zip(*runs, strict=True))
    return ratio, ours, theirs
