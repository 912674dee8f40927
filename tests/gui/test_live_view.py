import pytest

from ftedit.gui.widgets.live_view import LiveView


class Counting(LiveView):
    refreshes = 0

    def refresh(self):
        self.refreshes += 1


@pytest.mark.parametrize("ask", [LiveView.invalidate, LiveView.refresh_soon])
def test_a_view_hidden_before_its_refresh_waits_until_it_is_shown(qtbot, ask):
    qtbot.addWidget(view := Counting())
    view.show()
    ask(view)
    view.hide()
    qtbot.wait(20)
    assert view.refreshes == 1
    view.show()
    assert view.refreshes == 2
