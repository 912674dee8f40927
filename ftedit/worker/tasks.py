"""The tasks of a fault-tree analysis, and its cut sets as seen from outside the worker."""

from ftedit.model.project import Project
from ftedit.results.analysis import Analysis
from ftedit.results.cut_sets import CutSetPage, CutSetQuery
from ftedit.results.request import Request
from ftedit.worker.client import Worker
from ftedit.worker.messages import Task

# (project, request, key): yields each stage, and keeps the cut sets under the key.
ANALYZE: Task[Analysis] = Task("ftedit.analysis.tasks:analyze_in_stages")
# (key, query, offset, count): answers while later stages are still being computed.
CUT_SET_PAGE: Task[CutSetPage] = Task("ftedit.analysis.tasks:cut_set_page", lane="pages")
# (): loads or compiles the engine before it is needed.
WARM_UP: Task[None] = Task("ftedit.analysis.tasks:warm_up")


class RemoteAnalysis:
    """A `CutSetSource` in a worker, for a background thread: its methods wait."""

    def __init__(self, worker: Worker, key: str) -> None:
        self._worker = worker
        self._key = key

    def run(self, project: Project, request: Request) -> Analysis:
        return self._worker.submit(ANALYZE, project, request, self._key).future.result()

    def page(self, query: CutSetQuery, offset: int, count: int) -> CutSetPage:
        return self._worker.submit(CUT_SET_PAGE, self._key, query, offset, count).future.result()
