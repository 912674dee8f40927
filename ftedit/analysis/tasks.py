"""The analysis as the worker runs it: in stages, with its cut sets kept for later pages."""

import threading
from collections.abc import Iterator

from ftedit.analysis.catalogue import Catalogue, page_of
from ftedit.analysis.run import AnalysisRun
from ftedit.analysis.subject import warm_up
from ftedit.errors import Cancelled
from ftedit.model.project import Project
from ftedit.results.analysis import Analysis
from ftedit.results.control import Control
from ftedit.results.cut_sets import CutSetPage, CutSetQuery
from ftedit.results.request import Request

__all__ = ["analyze_in_stages", "cut_set_page", "warm_up"]

_KEYS_KEPT = 4

_catalogues: dict[str, Catalogue | None] = {}
_lock = threading.Lock()


def analyze_in_stages(
    project: Project, request: Request, key: str, *, control: Control
) -> Iterator[Analysis]:
    run = AnalysisRun(project, request, control)
    for stage in run.stages():
        _keep(key, run.catalogue)
        yield stage


def cut_set_page(
    key: str, query: CutSetQuery, offset: int, count: int, *, control: Control
) -> CutSetPage:
    """Raises `Cancelled` where newer analyses have replaced this one."""
    with _lock:
        if key not in _catalogues:
            raise Cancelled("These cut sets belong to an analysis that has been replaced.")
        catalogue = _catalogues[key] = _catalogues.pop(key)  # in use, so the last to go
    return page_of(catalogue, query, offset, count, control)


def _keep(key: str, catalogue: Catalogue | None) -> None:
    with _lock:
        _catalogues.pop(key, None)
        _catalogues[key] = catalogue
        while len(_catalogues) > _KEYS_KEPT:
            del _catalogues[next(iter(_catalogues))]
