"""Whether the values of sequences and consequences are from before the last edit."""

from ftedit.gui.session import Session
from ftedit.results.request import Part


def ends_are_stale(session: Session) -> bool:
    """They come with the top value, unless a gate or an event was chosen as the top."""
    of_a_node = session.top is not None and session.document.project.has_node(session.top)
    return session.is_stale(Part.GATES if of_a_node else Part.PROBABILITY)
