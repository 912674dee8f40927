"""Learning a Bayesian network from a log, and working with it in its own tab."""

from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtWidgets import QWidget

from ftedit.gui.shell import Shell

if TYPE_CHECKING:
    from ftedit.gui.network.state import NetworkState

PANEL = "Network"
MENU = "Analysis/Bayesian Network"


def import_log(shell: Shell, path: Path | None = None) -> None:
    """Start the guided import, asking for a file if none is given."""
    from ftedit.gui.network import importing

    importing.import_log(shell, path)


def install(shell: Shell) -> None:
    document = shell.document

    @cache
    def state() -> "NetworkState":
        from ftedit.gui.network.state import NetworkState

        return NetworkState(shell)

    def editor() -> QWidget:
        from ftedit.gui.network.editor import NetworkEditor

        return NetworkEditor(state())

    def inspector() -> QWidget:
        from ftedit.gui.network.inspector import NetworkInspector

        return NetworkInspector(state())

    shell.add_editor(lambda project, sheet: sheet in project.networks, editor)
    shell.add_inspector(
        lambda _: (
            document.sheet in document.project.networks
            and not any(map(document.project.has_node, document.selection))
        ),
        inspector,
    )
    shell.add_action(
        MENU,
        "Learn from a Log…",
        lambda: import_log(shell),
        group="learning",
        icon="mdi6.graph-outline",
        tip="Learn a network and a reliability from a CSV or XLSX table of observations",
    )
    shell.add_action(
        "File/Import",
        "Observation Log…",
        lambda: import_log(shell),
        group="import",
        tip="Learn a Bayesian network from a table of the components’ states",
    )
    shell.add_action(
        MENU,
        "Learn from the Example Log…",
        lambda: _import_example(shell),
        group="learning",
        tip="Try learning on a simulated log of a small web shop",
    )
    shell.add_action(
        MENU,
        "Generate Observations…",
        lambda: _generate_observations(shell),
        group="trees",
        icon="mdi6.dice-multiple-outline",
        tip="Simulate a log from a fault tree, to see how much data learning needs",
    )
    shell.add_action(
        MENU,
        "Link Event to a Node…",
        lambda: _link_selected_event(shell),
        group="trees",
        icon="mdi6.link-variant",
        tip="Let the selected event take its probability from a learned node",
    )


def _import_example(shell: Shell) -> None:
    from ftedit.gui.network.importing import import_example

    import_example(shell)


def _generate_observations(shell: Shell) -> None:
    from ftedit.gui.network.simulating import generate_observations

    generate_observations(shell)


def _link_selected_event(shell: Shell) -> None:
    from ftedit.gui.network.link import link_selected_event

    link_selected_event(shell)
