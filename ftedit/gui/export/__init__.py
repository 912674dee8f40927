"""The File menu's exports, printing, and copying a drawing as an image."""

from functools import partial

from ftedit.gui.document import sheets
from ftedit.gui.shell import Shell

# Menu, text, function of `commands`, keys, icon, tip.
_COMMANDS = (
    (
        "File/Export",
        "Report…",
        "export_report",
        "Ctrl+E",
        "file-document-outline",
        "All results, inputs and drawings as HTML, PDF or XLSX",
    ),
    ("File/Export", "Drawing…", "export_drawing", "", "image-outline", "As PNG, SVG or PDF"),
    ("File/Export", "Table as CSV…", "export_table", "", "table", "One table at full precision"),
    ("File/Export", "Open-PSA Model…", "export_open_psa", "", "", "For SCRAM and other tools"),
    ("File/Export", "Galileo Model…", "export_galileo", "", "", "A static fault tree as .dft"),
    (
        "File",
        "Print…",
        "print_drawing",
        "Ctrl+P",
        "printer-outline",
        "The drawing, with title blocks",
    ),
    ("Edit", "Copy as Image", "copy_image", "Ctrl+Shift+C", "", "The selection, or else the page"),
)


def install(shell: Shell) -> None:
    actions = [
        shell.add_action(
            menu,
            text,
            partial(_run, function, shell),
            group="export",
            keys=keys or (),
            icon=icon and f"mdi6.{icon}",
            tip=tip,
        )
        for menu, text, function, keys, icon, tip in _COMMANDS
    ]
    actions[-1].setProperty("canvas_menu", True)

    def enable() -> None:
        something = bool(sheets(shell.document.project))
        for action in actions:
            action.setEnabled(something)

    shell.document.sheet_changed.connect(enable)
    enable()


def _run(function: str, shell: Shell) -> None:
    from ftedit.gui.export import commands  # when first used: it brings in all of the reports

    getattr(commands, function)(shell)
