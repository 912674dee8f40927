"""Functions for a worker process to run in the tests."""

import os
import time

from ftedit.errors import InputError


def add(a, b, *, control):
    return a + b


def count(last, *, control):
    for number in range(1, last + 1):
        control.progress(f"step {number}", number / last)
        yield number


def spin(*, control):
    while True:
        control.progress("spinning")
        time.sleep(0.005)


def fail(how, *, control):
    if how == "exit":
        os._exit(3)
    raise {"input": InputError("no good", "a.csv", "row 2"), "memory": MemoryError()}.get(
        how, ZeroDivisionError("a fault of ours")
    )
