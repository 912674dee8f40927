"""Screening for common causes: the cut sets whose events all share a tag."""

from msgspec.structs import replace

from ftedit.analysis.catalogue import Catalogue
from ftedit.analysis.explanation import Explainer
from ftedit.analysis.subject import Subject
from ftedit.engine import Budget
from ftedit.errors import TooLarge
from ftedit.model.project import Project
from ftedit.results.control import Control
from ftedit.results.cut_sets import CutSetQuery
from ftedit.results.request import Part, Request
from ftedit.results.screening import Screening, Suspect, TagFinding


def screen(
    project: Project, request: Request | None = None, *, control: Control | None = None
) -> Screening:
    """Lists up to `request.listed` sets for each tag. Values may be missing."""
    request = request or Request()
    subject = Subject(
        project, replace(request, parts=frozenset([Part.CUT_SETS]), listed=0), control
    )
    events, variables = subject.project.events, subject.valued.logic.variables
    tags = sorted(
        {tag for each in variables for event in each.events for tag in events[event].tags}
    )
    if not tags:
        note = "No event under this top has a tag. Tag events by what they share, such as a rack."
        return Screening(subject.name, (), (note,))
    explainer = Explainer(subject)
    *_, explanation = explainer.first()
    catalogue = ((explainer.can_improve and explainer.improved()) or explanation).catalogue
    if catalogue is None:
        raise TooLarge("No cut set was found within the budget.")
    findings = []
    for done, tag in enumerate(tags):
        subject.control.progress("Screening the cut sets", done / len(tags))
        findings.append(_finding(catalogue, tag, request.listed, subject.budget))
    findings.sort(key=lambda finding: (-(finding.share or 0.0), -finding.count))
    notes = (*subject.notes(), *catalogue.left_out)
    return Screening(subject.name, tuple(each for each in findings if each.count), notes)


def _finding(catalogue: Catalogue, tag: str, listed: int, budget: Budget) -> TagFinding:
    query, logic = CutSetQuery(sharing_tag=tag), catalogue.valued.logic
    page, suspects = catalogue.page(query, 0, listed, budget), []
    for row in page.rows:
        variables = (logic.variables[logic.index_of[name]] for name in row.events)
        suspects.append(
            Suspect(tuple(dict.fromkeys(e for each in variables for e in each.events)), row)
        )
    return TagFinding(
        tag, page.total, catalogue.share_of(catalogue.matching(query, budget)), tuple(suspects)
    )
