"""Risk assessment beyond the trees: failure data, common cause, studies and templates."""

from functools import partial

from ftedit.gui.document import Document
from ftedit.gui.pra import lazy
from ftedit.gui.pra.pages import DATA, STUDIES, PagedPanel, show_page
from ftedit.gui.shell import Shell


def install(shell: Shell) -> None:
    for panel in (STUDIES, DATA):
        shell.add_panel(panel.name, partial(PagedPanel, shell, panel))
        for page in panel.pages:
            show = partial(show_page, shell, page.title)
            shell.add_action(
                f"Analysis/{panel.name}", page.command, show, group="studies", tip=page.tip
            )
    for collection, inspector in (
        ("parameters", lazy.parameter_inspector),
        ("common_cause_groups", lazy.group_inspector),
    ):
        shell.add_inspector(partial(_one_selected, collection), partial(inspector, shell))
    _add_commands(shell)


def _add_commands(shell: Shell) -> None:
    add = partial(shell.add_action, "Insert", group="shared")
    add(
        "Parameter",
        partial(lazy.new_parameter, shell),
        icon="mdi6.variable",
        tip="A named number that several events share",
    )
    group = add(
        "Common-Cause Group",
        partial(lazy.group_selection, shell),
        icon="mdi6.vector-link",
        tip="Of the selected events, or of the chosen cut set",
    )
    add = partial(shell.add_action, "Insert", group="templates")
    insert = add(
        "From a Template…",
        partial(lazy.insert_template, shell),
        icon="mdi6.puzzle-outline",
        tip="Copies of a saved subtree, such as a server, under the selected gate",
    )
    save = add(
        "Save as a Template…",
        partial(lazy.save_as_template, shell),
        tip="Keep the selected gate and all under it for use in any project",
    )
    shell.add_action(
        "File/Import",
        "Outage Log…",
        partial(lazy.import_outage_log, shell),
        group="import",
        tip="Estimate failure rates and repair times from a table of outages",
    )
    document = shell.document

    def follow_selection() -> None:
        project, selection = document.project, document.selection
        events = [
            [e for e in each if e in project.events] for each in (selection, document.highlight)
        ]
        group.setEnabled(max(map(len, events)) > 1)
        save.setEnabled(len(selection) == 1 and selection[0] in project.gates)

    for action in (group, insert, save):
        action.setProperty("canvas_menu", True)
    for signal in (document.selection_changed, document.highlight_changed, document.changed):
        signal.connect(follow_selection)
    follow_selection()


def _one_selected(collection: str, document: Document) -> bool:
    selection = document.selection
    return len(selection) == 1 and selection[0] in getattr(document.project, collection)
