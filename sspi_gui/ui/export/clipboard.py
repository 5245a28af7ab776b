"""Pictures on the clipboard."""

from PySide6.QtCore import QMimeData
from PySide6.QtGui import QGuiApplication, QImage

COPYABLE = (".png", ".svg")


def copy_bytes(suffix: str, content: bytes) -> None:
    if suffix == ".png":
        QGuiApplication.clipboard().setImage(QImage.fromData(content))
        return
    data = QMimeData()
    data.setData("image/svg+xml", content)
    # Several drawing programs take SVG only as text.
    data.setText(content.decode())
    QGuiApplication.clipboard().setMimeData(data)
