"""Learning a Bayesian network from a log, and working with it in its own tab."""

from functools import cache
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ftedit.gui.shell import Shell

if TYPE_CHECKING:
    from ftedit.gui.network.state import NetworkState

PANEL = "Network"
MENU = "Analysis/Bayesian Network"


def import_log(shell: Shell, path: Path | None = None) -> None:
    """Start the guided import, asking for a file if none is given."""
    _part("importing").import_log(shell, path)


def install(shell: Shell) -> None:
    document = shell.document

    @cache
    def state() -> "NetworkState":
        from ftedit.gui.network.state import NetworkState

        return NetworkState(shell)

    shell.add_editor(
        lambda project, sheet: sheet in project.networks,
        lambda: _part("editor").NetworkEditor(state()),
    )
    shell.add_inspector(
        lambda _: (
            document.sheet in document.project.networks
            and not any(map(document.project.has_node, document.selection))
        ),
        lambda: _part("inspector").NetworkInspector(state()),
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
        lambda: _part("importing").import_example(shell),
        group="learning",
        tip="Try learning on a simulated log of a small web shop",
    )
    shell.add_action(
        MENU,
        "Generate Observations…",
        lambda: _part("simulating").generate_observations(shell),
        group="trees",
        icon="mdi6.dice-multiple-outline",
        tip="Simulate a log from a fault tree, to see how much data learning needs",
    )
    shell.add_action(
        MENU,
        "Link Event to a Node…",
        lambda: _part("link").link_selected_event(shell),
        group="trees",
        icon="mdi6.link-variant",
        tip="Let the selected event take its probability from a learned node",
    )


def _part(name: str) -> Any:
    """Loaded when first used, to keep the window's start quick."""
    return import_module(f"{__name__}.{name}")
