"""The fault-tree editor, and the zoomable view that other editors build on."""

from ftedit.gui.shell import Shell


def install(shell: Shell) -> None:
    # Imported here, so that using only the zoomable view does not load the editor.
    from ftedit.gui.canvas.editor import TreeEditor
    from ftedit.gui.canvas.palette import SymbolPalette
    from ftedit.model.editing.placement import find_page

    editor = TreeEditor(shell)
    shell.add_editor(lambda project, sheet: find_page(project, sheet) is not None, lambda: editor)
    shell.add_panel("Symbols", lambda: SymbolPalette(editor.canvas), area="left")
