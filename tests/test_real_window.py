import psutil
import pytest

from tests.desktop import HAS_X, are_gone, opened_window, wait_for, x_server, xdotool

pytestmark = pytest.mark.skipif(not HAS_X, reason="needs Xvfb and xdotool")


def test_the_window_opens_on_x11_and_ctrl_q_leaves_nothing_behind(tmp_path):
    with x_server(tmp_path) as desktop, opened_window(desktop) as (process, _):
        children = wait_for(psutil.Process(process.pid).children)
        xdotool(desktop, "key", "space", "ctrl+q")
        assert process.wait(30) == 0
        assert process.stderr.read() == ""
        assert wait_for(lambda: are_gone(children))
