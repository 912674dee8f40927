"""How long work is told to stop, and tells how far it is."""

from collections.abc import Callable

import numpy as np

from ftedit.errors import Cancelled

ProgressListener = Callable[[str, float | None], None]


class Control:
    def __init__(self, on_progress: ProgressListener | None = None) -> None:
        # An array, so that compiled kernels can poll it.
        self.cancel_flag = np.zeros(1, dtype=np.int32)
        self._on_progress = on_progress

    def quiet(self) -> "Control":
        """For a part of the work: it is cancelled with the whole, but reports no progress."""
        part = Control()
        part.cancel_flag = self.cancel_flag
        return part

    def cancel(self) -> None:
        """May be called from any thread."""
        self.cancel_flag[0] = 1

    def check(self) -> None:
        if self.cancel_flag[0]:
            raise Cancelled("Cancelled.")

    def progress(self, text: str, fraction: float | None = None) -> None:
        """Say what is being done and, if known, the part of it finished. Stops if cancelled."""
        self.check()
        if self._on_progress:
            self._on_progress(text, fraction)
