import psutil
import pytest

from sspi_gui.files.opening import open_scenario
from sspi_gui.files.scenario_file import save_scenario
from tests.desktop import HAS_X, PROGRAM, are_gone, opened_window, wait_for, x_server, xdotool
from tests.support import graph

pytestmark = pytest.mark.skipif(not HAS_X, reason="needs Xvfb and xdotool")


def test_the_window_opens_on_x11_and_ctrl_q_leaves_nothing_behind(tmp_path):
    with x_server(tmp_path) as desktop, opened_window(desktop) as (process, _):
        children = wait_for(psutil.Process(process.pid).children)
        xdotool(desktop, "key", "space", "ctrl+q")
        assert process.wait(30) == 0
        assert process.stderr.read() == ""
        assert wait_for(lambda: are_gone(children))


def test_work_comes_back_after_a_kill_in_mid_edit(tmp_path):
    path = tmp_path / "mine.sspi.json"
    save_scenario(graph({"AB": 1}), path)
    with x_server(tmp_path) as desktop:
        with opened_window(desktop, [*PROGRAM, str(path)]) as (process, _):
            children = wait_for(psutil.Process(process.pid).children)
            xdotool(desktop, "key", "Insert")
            wait_for(lambda: list(tmp_path.glob("sspi-gui/autosave/[0-9]*.sspi.json")))
            xdotool(desktop, "mousemove", "200", "300", "mousedown", "1", "mousemove", "260", "340")
            process.kill()
            xdotool(desktop, "mouseup", "1")
        assert wait_for(lambda: are_gone(children))
        assert len(open_scenario(path).scenario.nodes) == 2
        with opened_window(desktop) as (process, _):
            xdotool(desktop, "key", "ctrl+s", "ctrl+q")
            assert process.wait(30) == 0
    assert [node.id for node in open_scenario(path).scenario.nodes] == ["A", "B", "C"]
    assert not list(tmp_path.glob("sspi-gui/autosave/*"))
