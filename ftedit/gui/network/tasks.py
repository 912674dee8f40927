"""The worker's side of learning, by name. Quick questions have a lane apart from long jobs."""

from ftedit.learning.log import Survey
from ftedit.model.network import Network
from ftedit.results.learning import Assessment, EdgeComparison
from ftedit.worker.messages import Task

SURVEY: Task[Survey] = Task("ftedit.worker.learning:survey_file", "learning")
LEARN: Task[Network] = Task("ftedit.worker.learning:learn_file", "learning")
LEARN_AGAIN: Task[Network] = Task("ftedit.learning.fitting:learn_again", "learning")
SIMULATE: Task[list[str]] = Task("ftedit.worker.learning:simulate_file", "learning")
COMPARE: Task[EdgeComparison] = Task("ftedit.worker.learning:compare_with_file", "learning")
SET_EDGES: Task[Network] = Task("ftedit.learning.fitting:with_edges", "inference")
ASSESS: Task[Assessment] = Task("ftedit.learning.assessment:assess", "inference")
