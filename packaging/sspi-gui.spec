# PyInstaller's recipe for Linux, macOS and Windows. Run it with: python3 packaging/launch.py bundle
import shutil
import sys
from pathlib import Path

from PyInstaller.utils.hooks import collect_data_files, collect_submodules
from PySide6.QtGui import QImageReader

root = Path(SPECPATH).parent
drawing = root / "resources" / "icons" / "sspi-gui.svg"

# PyInstaller turns a PNG into the .ico or .icns that the platform wants.
icon = Path(workpath) / "sspi-gui.png"
reader = QImageReader(str(drawing))
reader.setScaledSize(reader.size() * 8)
reader.read().save(str(icon))

analysis = Analysis(
    [str(root / "sspi_gui" / "__main__.py")],
    pathex=[str(root)],
    datas=[
        (str(root / "resources"), "sspi_gui/resources"),
        *collect_data_files("fontpkg_inter", excludes=["**/*Italic*"]),
        *(each for package in ("ziamath", "ziafont", "latex2mathml") for each in collect_data_files(package)),
    ],
    # Distributions and settings are imported by name.
    hiddenimports=[*collect_submodules("sspi_gui"), "ziamath.fonts", "ziafont.fonts"],
    excludes=["tkinter", "pytest", "hypothesis", "mypy", "psutil", "pyqtgraph.examples", "pyqtgraph.opengl", "PySide6.QtQml"],
)
program = EXE(
    PYZ(analysis.pure),
    analysis.scripts,
    exclude_binaries=True,
    name="sspi-gui",
    icon=None if sys.platform == "linux" else str(icon),
    # The commands need a console. On Windows one that was opened only for the window is hidden again.
    console=sys.platform != "darwin",
    hide_console="hide-early" if sys.platform == "win32" else None,
)
folder = COLLECT(program, analysis.binaries, analysis.datas, name="sspi-gui")

if sys.platform == "darwin":
    # Finder sees only the last suffix, so the program is offered under Open With and does not claim all JSON files.
    documents = {
        "CFBundleTypeName": "Scenario, talk or graph",
        "CFBundleTypeExtensions": ["json", "graphml", "gml", "gexf", "dot", "csv", "tsv", "xlsx", "txt"],
        "CFBundleTypeRole": "Editor",
        "LSHandlerRank": "Alternate",
    }
    plist = {"NSHighResolutionCapable": True, "CFBundleDocumentTypes": [documents]}
    BUNDLE(folder, name="SSPI.app", icon=str(icon), info_plist=plist)
elif sys.platform == "linux":
    for extra in (drawing, icon, root / "packaging" / "sspi-gui.desktop"):
        shutil.copy(extra, Path(DISTPATH) / "sspi-gui")
