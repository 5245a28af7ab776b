import multiprocessing

import pytest
from PySide6.QtCore import QEvent, QSettings

from sspi_gui.files.opening import open_scenario
from sspi_gui.ui.application import application
from sspi_gui.ui.window import MainWindow


@pytest.fixture
def window(qtbot, tmp_path):
    app = application()
    main = MainWindow(
        open_scenario("order-matters"), QSettings(str(tmp_path / "state" / "preferences.ini"), QSettings.IniFormat)
    )
    main.resize(1600, 950)
    with qtbot.waitActive(main):
        main.show()
        main.activateWindow()
    yield main
    main.files.may_discard = main.talks.store.may_discard = lambda: True
    assert main.close()
    main.deleteLater()
    app.sendPostedEvents(None, QEvent.DeferredDelete)
    assert not multiprocessing.active_children()
