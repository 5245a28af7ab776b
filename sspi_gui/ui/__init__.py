"""The window: canvas, panels, charts, presenting and picture export."""

import os

# pyqtgraph would try PyQt6 first.
os.environ["PYQTGRAPH_QT_LIB"] = "PySide6"
