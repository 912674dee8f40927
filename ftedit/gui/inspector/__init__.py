"""The inspectors of gates, events and the project."""

from PySide6.QtWidgets import QWidget

from ftedit.gui.shell import Shell


def install(shell: Shell) -> None:
    def project() -> QWidget:
        from ftedit.gui.inspector.project import ProjectInspector

        return ProjectInspector(shell)

    def nodes() -> QWidget:
        from ftedit.gui.inspector.nodes import NodeInspector

        return NodeInspector(shell)

    shell.add_inspector(lambda _: True, project)
    shell.add_inspector(
        lambda document: any(map(document.project.has_node, document.selection)), nodes
    )
