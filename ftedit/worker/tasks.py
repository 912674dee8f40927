"""The tasks of a fault-tree analysis."""

from ftedit.results.analysis import Analysis
from ftedit.results.cut_sets import CutSetPage
from ftedit.worker.messages import Task

# (project, request, key): yields each stage, and keeps the cut sets under the key.
ANALYZE: Task[Analysis] = Task("ftedit.analysis.tasks:analyze_in_stages")
# (key, query, offset, count): answers while later stages are still being computed.
CUT_SET_PAGE: Task[CutSetPage] = Task("ftedit.analysis.tasks:cut_set_page", lane="pages")
# (): loads or compiles the engine before it is needed.
WARM_UP: Task[None] = Task("ftedit.analysis.tasks:warm_up")
