"""Checks, before Qt is imported, for what would make it abort."""

import ctypes
import os
import sys
from importlib.util import find_spec
from pathlib import Path

from sspi_gui.files.resources import resource
from sspi_gui.model.errors import InputError


def check_environment(*, needs_display: bool) -> None:
    """Checks that Qt can start. Raises InputError with what to install, or that there is no display."""
    for module, package in (("PySide6", "PySide6-Essentials"), ("pyqtgraph", "pyqtgraph")):
        if find_spec(module) is None:
            raise InputError(f"{package} is not installed. Install it with: pip install {package}")
    if sys.platform != "linux":
        return
    platform = _platform() if needs_display else "offscreen"
    missing = _missing_libraries(with_x11=platform == "xcb")
    if missing:
        raise InputError(
            f"Qt needs system libraries that are missing: {', '.join(missing)}. "
            f"On Debian or Ubuntu: sudo apt-get install {' '.join(missing.values())}"
        )
    if platform == "xcb" and not _x_display_answers():
        raise InputError(f"The display “{os.environ.get('DISPLAY', '')}” does not answer, so no window can open.")


def _platform() -> str:
    """The Qt platform plugin that will be used. Raises InputError if it has no display."""
    chosen = os.environ.get("QT_QPA_PLATFORM", "").split(":")[0].split(";")[0]
    wayland = os.environ.get("WAYLAND_DISPLAY")
    if wayland and not Path(os.environ.get("XDG_RUNTIME_DIR", ""), wayland).exists():
        wayland = None
    if chosen and chosen != "xcb" and (wayland or not chosen.startswith("wayland")):
        return chosen
    if wayland and not chosen:
        return "wayland"
    if not os.environ.get("DISPLAY") or chosen.startswith("wayland"):
        raise InputError(
            "There is no display, so no window can open. Start it from a desktop, or use the commands: see --help."
        )
    return "xcb"


def _missing_libraries(*, with_x11: bool) -> dict[str, str]:
    """The libraries that do not load, each with its Debian package. The launcher reads the same list."""
    missing = {}
    for line in resource("system-libraries.txt").read_text(encoding="utf-8").splitlines():
        if line.startswith("#"):
            continue
        library, package, needed_for = line.split()
        if with_x11 or needed_for != "x11":
            try:
                ctypes.CDLL(library)
            except OSError:
                missing[library] = package
    return missing


def _x_display_answers() -> bool:
    xcb = ctypes.CDLL("libxcb.so.1")
    xcb.xcb_connect.restype = ctypes.c_void_p
    connection = ctypes.c_void_p(xcb.xcb_connect(None, None))
    failed = xcb.xcb_connection_has_error(connection)
    # A server without a desktop resets when its last client leaves, and would turn Qt away: stay connected.
    if failed:
        xcb.xcb_disconnect(connection)
    return not failed
