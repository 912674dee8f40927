from PySide6.QtWidgets import QLabel


def test_a_panel_is_built_when_first_shown_and_hidden_behind_another(user, window):
    made = []
    window.add_panel("Extra", lambda: made.append(QLabel("x")) or made[0])
    user.run("New")
    assert user.panel("Extra") is made[0]
    assert made[0].isVisible()
    user.panel("Summary")
    assert not made[0].isVisible()
