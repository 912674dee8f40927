"""The ways into this package. Each imports its module on first use, so that start-up is quick."""

from PySide6.QtWidgets import QWidget

from ftedit.gui.shell import Shell


def time_study(shell: Shell) -> QWidget:
    from ftedit.gui.pra.studies.over_time import TimeStudy

    return TimeStudy(shell)


def tornado_study(shell: Shell) -> QWidget:
    from ftedit.gui.pra.studies.tornado import TornadoStudy

    return TornadoStudy(shell)


def sweep_study(shell: Shell) -> QWidget:
    from ftedit.gui.pra.studies.sweep import SweepStudy

    return SweepStudy(shell)


def uncertainty_study(shell: Shell) -> QWidget:
    from ftedit.gui.pra.studies.uncertainty import UncertaintyStudy

    return UncertaintyStudy(shell)


def screening_study(shell: Shell) -> QWidget:
    from ftedit.gui.pra.studies.screening import ScreeningStudy

    return ScreeningStudy(shell)


def sequences_page(shell: Shell) -> QWidget:
    from ftedit.gui.pra.studies.sequences import SequencesPage

    return SequencesPage(shell)


def parameters_page(shell: Shell) -> QWidget:
    from ftedit.gui.pra.data.parameters import ParametersPage

    return ParametersPage(shell)


def groups_page(shell: Shell) -> QWidget:
    from ftedit.gui.pra.data.groups import GroupsPage

    return GroupsPage(shell)


def parameter_inspector(shell: Shell) -> QWidget:
    from ftedit.gui.pra.data.parameter_inspector import ParameterInspector

    return ParameterInspector(shell)


def group_inspector(shell: Shell) -> QWidget:
    from ftedit.gui.pra.data.group_inspector import GroupInspector

    return GroupInspector(shell)


def new_parameter(shell: Shell) -> None:
    from ftedit.gui.pra.data.parameters import new_parameter

    new_parameter(shell)


def group_selection(shell: Shell) -> None:
    from ftedit.gui.pra.data.groups import group_selection

    group_selection(shell)


def insert_template(shell: Shell) -> None:
    from ftedit.gui.pra.templates.dialogs import insert_template

    insert_template(shell)


def save_as_template(shell: Shell) -> None:
    from ftedit.gui.pra.templates.dialogs import save_as_template

    save_as_template(shell)


def import_outage_log(shell: Shell) -> None:
    from ftedit.gui.pra.data.outage_import import import_outage_log

    import_outage_log(shell)
