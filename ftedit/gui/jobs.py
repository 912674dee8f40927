"""Background work as Qt sees it: signals that arrive on the window's thread."""

import threading
from collections.abc import Callable
from concurrent.futures import Future
from typing import Any

from PySide6.QtCore import QObject, Qt, Signal

from ftedit.errors import Cancelled, FteditError
from ftedit.results.control import Control
from ftedit.worker.client import Worker
from ftedit.worker.messages import Task


class BackgroundJob(QObject):
    """Connect to it right after starting it. After `cancel`, only `ended` is sent."""

    progressed = Signal(str, object)  # what is being done; the part finished, or None
    partial = Signal(object)
    succeeded = Signal(object)
    failed = Signal(object)  # an FteditError; any other error is raised on the window's thread
    ended = Signal()  # last, however it went

    _arrived = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self.running = True
        self._stop: Callable[[], None] = lambda: None
        self._arrived.connect(self._deliver, Qt.ConnectionType.QueuedConnection)
        _under_way.add(self)

    @classmethod
    def in_worker(
        cls, worker: Worker, task: Task[Any], *arguments: Any, **keywords: Any
    ) -> "BackgroundJob":
        self = cls()
        job = worker.submit(
            task,
            *arguments,
            on_partial=lambda result: self._post(lambda: self.partial.emit(result)),
            on_progress=self._post_progress,
            **keywords,
        )
        self._stop = job.cancel
        job.future.add_done_callback(self._post_end)
        return self

    @classmethod
    def in_thread(cls, work: Callable[[Control], Any]) -> "BackgroundJob":
        """For reading and writing files, and for work that needs Qt. It must touch no widget."""
        self = cls()
        control = Control(self._post_progress)
        self._stop = control.cancel

        def run() -> None:
            future: Future[Any] = Future()
            try:
                future.set_result(work(control))
            except Exception as error:
                future.set_exception(error)
            self._post_end(future)

        # Not a daemon: a cancelled export must get to remove its partial file.
        threading.Thread(target=run).start()
        return self

    def cancel(self) -> None:
        if self.running:
            self.running = False
            self._stop()
            self.ended.emit()

    def _post(self, call: Callable[[], None]) -> None:
        self._arrived.emit(lambda: call() if self.running else None)

    def _post_progress(self, text: str, fraction: float | None) -> None:
        self._post(lambda: self.progressed.emit(text, fraction))

    def _post_end(self, future: Future[Any]) -> None:
        self._arrived.emit(lambda: self._end(future))

    def _deliver(self, call: Callable[[], None]) -> None:
        call()

    def _end(self, future: Future[Any]) -> None:
        try:
            if self.running:
                self._report(future)
        finally:  # only now: a listener's dialog runs a loop in which Qt would delete this job
            _under_way.discard(self)
            self.deleteLater()

    def _report(self, future: Future[Any]) -> None:
        self.running = False
        try:
            error = future.exception()
            if error is None:
                self.succeeded.emit(future.result())
            elif not isinstance(error, FteditError):
                raise error
            elif not isinstance(error, Cancelled):
                self.failed.emit(error)
        finally:
            self.ended.emit()


# Keeps a job alive until its end is delivered, whether or not its starter holds it.
_under_way: set[BackgroundJob] = set()
