"""The command line. Each command is a module with `add_arguments(parser)` and `run`."""

import os
import sys
from collections.abc import Sequence


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a command, or the editor. Returns the exit status."""
    if getattr(sys, "frozen", False):  # elsewhere it does nothing, and its import takes time
        import multiprocessing

        multiprocessing.freeze_support()

    # The engine has threads of its own. numpy's spin as they wait, which slows a busy computer.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

    from ftedit.cli.dispatch import dispatch

    return dispatch(list(sys.argv[1:] if arguments is None else arguments))
