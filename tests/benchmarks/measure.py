"""Wall time, CPU time and peak memory of a command, for the benchmarks."""

import contextlib
import os
import subprocess
import sys
import tempfile
import threading
import time
from dataclasses import dataclass

import psutil


@dataclass(frozen=True)
class Run:
    seconds: float
    cpu_seconds: float
    peak_bytes: int
    status: int
    timed_out: bool
    output: str
    errors: str


def run(command, timeout=None, env=None):
    """Run `command` to its end, or kill it after `timeout` seconds."""
    with tempfile.TemporaryFile() as output, tempfile.TemporaryFile() as errors:
        start = time.perf_counter()
        process = subprocess.Popen(list(map(str, command)), stdout=output, stderr=errors, env=env)
        timer = threading.Timer(timeout, process.kill)
        if timeout is not None:
            timer.start()
        try:
            cpu_seconds, peak_bytes = _wait(process) if hasattr(os, "wait4") else _watch(process)
        finally:
            timer.cancel()
        seconds = time.perf_counter() - start
        timed_out = timeout is not None and seconds >= timeout and process.returncode != 0
        texts = _text(output), _text(errors)
        return Run(seconds, cpu_seconds, peak_bytes, process.returncode, timed_out, *texts)


def _wait(process):
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    unit = 1 if sys.platform == "darwin" else 1024
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss * unit


def _watch(process):
    """Where the system keeps no account of a finished process, sample it while it runs."""
    cpu_seconds, peak_bytes = 0.0, 0
    with contextlib.suppress(psutil.Error):
        watched = psutil.Process(process.pid)
        while process.poll() is None:
            cpu_seconds = sum(watched.cpu_times()[:2])
            peak_bytes = max(peak_bytes, watched.memory_info().rss)
            time.sleep(0.005)
    process.wait()
    return cpu_seconds, peak_bytes


def _text(file):
    file.seek(0)
    return file.read().decode(errors="replace")
