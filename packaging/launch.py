#!/usr/bin/env python3
"""Sets up sspi-gui on first use, and runs it.

    python3 packaging/launch.py [ARGUMENTS]   the window, or any sspi-gui command
    python3 packaging/launch.py test [...]    the tests
    python3 packaging/launch.py bench         the benchmarks
    python3 packaging/launch.py bundle        a folder in dist/ that runs without Python

It needs only the standard library, and no network once it has run.
"""

from __future__ import annotations

import hashlib
import os
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
ENVIRONMENT = Path(os.environ.get("SSPI_GUI_VENV") or ROOT / ".venv").resolve()
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
CONSTRAINTS = ROOT / "packaging" / "constraints.txt"
EXTRAS = "test,video"
OLDEST_PYTHON = (3, 11)
# For the few signs that the program's own font lacks.
FONT_PACKAGES = ["fonts-dejavu-core"]
WITHOUT_QT = {"examples", "trace", "simulate", "import", "search", "--help", "-h", "--version"}


def main(words: list[str]) -> int:
    if sys.version_info[:2] < OLDEST_PYTHON:
        sys.exit(f"sspi-gui needs Python 3.11 or later, and this is {sys.version.split()[0]}.")
    command = words[0] if words else ""
    if sys.platform == "linux" and command not in WITHOUT_QT:
        install_system_packages(missing_system_packages())
    install_project()
    if command == "test":
        return run_python(["-m", "pytest", *words[1:]], ROOT)
    if command == "bench":
        return run_python(["-m", "tests.benchmarks", *words[1:]], ROOT)
    if command == "bundle":
        if sys.platform == "linux" and not shutil.which("objdump"):
            install_system_packages(["binutils"])
        if subprocess.call([str(PYTHON), "-c", "import PyInstaller"], stderr=subprocess.DEVNULL):
            install_extras("bundle")
        return run_python(
            ["-m", "PyInstaller", "--noconfirm", "--log-level", "WARN", *words[1:], "packaging/sspi-gui.spec"], ROOT
        )
    return run_python(["-m", "sspi_gui", *words])


def run_python(words: list[str], folder: Path | None = None) -> int:
    if os.name != "nt":
        # Becoming the program leaves no parent in between to swallow a signal.
        os.chdir(folder or ".")
        os.execv(PYTHON, [str(PYTHON), *words])
    return subprocess.call([str(PYTHON), *words], cwd=folder)


def missing_system_packages() -> list[str]:
    import ctypes

    missing = []
    for line in (ROOT / "resources" / "system-libraries.txt").read_text(encoding="utf-8").splitlines():
        if not line.startswith("#"):
            library, package, _ = line.split()
            try:
                ctypes.CDLL(library)
            except OSError:
                missing.append(package)
    if not any(Path("/usr/share/fonts").rglob("*.[ot]t[fc]")):
        missing += FONT_PACKAGES
    return missing


def install_system_packages(packages: list[str]) -> None:
    """If they cannot be installed they are named, and the program itself says whether it can do without."""
    if not packages:
        return
    say(f"These system packages are missing (Debian's names): {' '.join(packages)}")
    if not shutil.which("apt-get"):
        say("Install their equivalents with your package manager.")
        return
    prefix = [] if os.geteuid() == 0 else ["sudo"]
    if prefix and not (shutil.which("sudo") and agrees("Install them now with sudo apt-get?")):
        say(f"To install them: sudo apt-get install {' '.join(packages)}")
        return
    apt = [*prefix, "env", "DEBIAN_FRONTEND=noninteractive", "apt-get", "-q"]
    subprocess.call([*apt, "update"], stdout=sys.stderr)
    if subprocess.call([*apt, "install", "-y", "--no-install-recommends", *packages], stdout=sys.stderr):
        say("apt-get could not install them.")


def install_project() -> None:
    """Does nothing while the requirements, the place and the Python are those of the last install."""
    recipe = (ROOT / "pyproject.toml").read_bytes() + CONSTRAINTS.read_bytes() + os.fsencode(ROOT) + EXTRAS.encode()
    fingerprint = hashlib.sha256(recipe).hexdigest()
    stamp = ENVIRONMENT / "sspi-gui-installed"
    if PYTHON.exists() and stamp.exists() and stamp.read_text() == fingerprint:
        return
    say("Setting up sspi-gui. This downloads its libraries, once.")
    if not PYTHON.exists() or subprocess.call([str(PYTHON), "-m", "pip", "--version"], stdout=subprocess.DEVNULL):
        create_environment()
    install_extras(EXTRAS)
    stamp.write_text(fingerprint)


def install_extras(extras: str) -> None:
    pip = [str(PYTHON), "-m", "pip", "install", "--disable-pip-version-check", "--quiet"]
    if subprocess.call([*pip, "-c", str(CONSTRAINTS), "-e", f".[{extras}]"], cwd=ROOT, stdout=sys.stderr):
        sys.exit("The libraries could not be installed: see pip's message above. The first run needs the network.")


def create_environment() -> None:
    from importlib.util import find_spec

    if sys.platform == "linux" and find_spec("ensurepip") is None:
        install_system_packages([f"python{sys.version_info.major}.{sys.version_info.minor}-venv"])
    stale = ["--clear"] if (ENVIRONMENT / "pyvenv.cfg").exists() else []
    if subprocess.call([sys.executable, "-m", "venv", *stale, str(ENVIRONMENT)], stdout=sys.stderr):
        sys.exit(f"No virtual environment could be made in {ENVIRONMENT}. SSPI_GUI_VENV can name another folder.")


def agrees(question: str) -> bool:
    return sys.stdin.isatty() and input(f"{question} [y/N] ").strip().lower() in ("y", "yes")


def say(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
