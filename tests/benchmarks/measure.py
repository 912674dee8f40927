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


def run(command, timeout=None, env=None, until=None):
    """Run `command` to its end, or kill it after `timeout` seconds.

    Given `until`, it is also stopped, as a success, once it has printed a line with that text.
    """
    with tempfile.TemporaryFile() as errors:
        start = time.perf_counter()
        arguments = list(map(str, command))
        process = subprocess.Popen(arguments, stdout=subprocess.PIPE, stderr=errors, env=env)
        timer = threading.Timer(timeout, _kill, [process])
        lines, stopped = [], threading.Event()
        reader = threading.Thread(target=_read, args=(process, until, lines, stopped))
        reader.start()
        if timeout is not None:
            timer.start()
        try:
            cpu_seconds, peak_bytes = _wait(process) if hasattr(os, "wait4") else _watch(process)
        finally:
            timer.cancel()
        seconds = time.perf_counter() - start
        reader.join()
        status = 0 if stopped.is_set() else process.returncode
        timed_out = timeout is not None and seconds >= timeout and status != 0
        errors.seek(0)
        texts = (each.decode(errors="replace") for each in (b"".join(lines), errors.read()))
        return Run(seconds, cpu_seconds, peak_bytes, status, timed_out, *texts)


def _read(process, until, lines, stopped):
    with process.stdout:
        for line in process.stdout:
            lines.append(line)
            if until and until.encode() in line:
                stopped.set()
                _kill(process)
                break


def _kill(process):
    """`Popen.kill` may reap the process itself, and its account would be lost."""
    with contextlib.suppress(psutil.Error):
        psutil.Process(process.pid).kill()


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
