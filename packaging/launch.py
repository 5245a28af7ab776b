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
import re
import shutil
import signal
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
ENVIRONMENT = Path(os.environ.get("SSPI_GUI_VENV") or ROOT / ".venv").resolve()
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
CONSTRAINTS = ROOT / "packaging" / "constraints.txt"
STAMP = ENVIRONMENT / "sspi-gui-installed"
# In order of preference. The window must not depend on a wheel that only MP4 export or the tests need.
EXTRAS = {"test,video": "", "test": "MP4 export", "video": "The tests", "": "MP4 export and the tests"}
OLDEST_PYTHON = (3, 11)
# For the few signs that the program's own font lacks.
FONT_PACKAGES = ["fonts-dejavu-core"]
WITHOUT_QT = {"examples", "trace", "simulate", "worst-order", "import", "search", "--help", "-h", "--version"}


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
            install_libraries({"bundle": ""})
        return run_python(
            ["-m", "PyInstaller", "--noconfirm", "--log-level", "WARN", *words[1:], "packaging/sspi-gui.spec"], ROOT
        )
    return run_python(["-m", "sspi_gui", *words])


def run_python(words: list[str], folder: Path | None = None) -> int:
    if os.name != "nt":
        # Becoming the program leaves no parent in between to swallow a signal.
        os.chdir(folder or ".")
        os.execv(PYTHON, [str(PYTHON), *words])
    # Ctrl+C reaches the program too, which decides what it means.
    signal.signal(signal.SIGINT, lambda *_: None)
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
    """Does nothing while the requirements and the place are those of the last install, and its Python is there."""
    recipe = (ROOT / "pyproject.toml").read_bytes() + CONSTRAINTS.read_bytes() + os.fsencode(ROOT)
    fingerprint = hashlib.sha256(recipe).hexdigest()
    if has_python() and STAMP.exists() and STAMP.read_text() == fingerprint:
        return
    say("Setting up sspi-gui. This downloads its libraries, once.")
    if not is_usable():
        create_environment()
    install_libraries(EXTRAS)
    STAMP.write_text(fingerprint)


def has_python() -> bool:
    """Whether the environment has a Python, and the one that it was made from still exists."""
    try:
        settings = (ENVIRONMENT / "pyvenv.cfg").read_text(encoding="utf-8", errors="replace")
    except OSError:
        settings = ""
    home = re.search(r"^home = (.+)$", settings, re.MULTILINE)
    return PYTHON.exists() and (home is None or os.path.isdir(home[1]))


def is_usable() -> bool:
    """Whether the environment can stay: its pip runs, and it is not the empty remains of another Python's attempt."""
    listing = run_quietly(["-m", "pip", "list", "--format=freeze", "--disable-pip-version-check"])
    if listing.returncode:
        return False
    installed = {line.partition("==")[0] for line in listing.stdout.splitlines()}
    is_empty = installed <= {"pip", "setuptools", "wheel"}
    return not is_empty or run_quietly(["-c", "import sys; print(sys.version)"]).stdout.strip() == sys.version


def install_libraries(choices: dict[str, str]) -> None:
    """Installs the project with the first extras that have wheels here: the tested versions, or else any allowed.

    ``choices`` maps extras to what will then not work.
    """
    attempts = [(next(iter(choices)), ["-c", str(CONSTRAINTS)])] + [(extras, []) for extras in choices]
    for number, (extras, pins) in enumerate(attempts):
        if number == 1:
            say("Not all of the tested versions have wheels for this Python and system. Trying other versions.")
        # Building Qt or SciPy from source would take hours, and then fail.
        options = ["--disable-pip-version-check", "--quiet", "--only-binary=:all:", *pins]
        result = run_quietly(["-m", "pip", "install", *options, "-e", f".[{extras}]" if extras else "."])
        if result.returncode == 0:
            escape_project_path()
            if choices[extras]:
                say(f"{choices[extras]} will not work: a library has no wheel for this Python and system.")
            return
        if not lacks_wheel(result.stderr):
            break
    say(result.stderr.strip())
    sys.exit(f"The libraries could not be installed. {cause_of(result.stderr)}")


def lacks_wheel(complaint: str) -> bool:
    """Whether pip reached its index and found no fitting version."""
    signs = "No matching distribution|ResolutionImpossible|requires a different Python"
    return bool(re.search(signs, complaint)) and not is_offline(complaint)


def is_offline(complaint: str) -> bool:
    """Whether pip gave up on its index. The build tool, hatchling, is fetched first and has a wheel for any system."""
    return bool(re.search(r"Retry\(total=0|Could not fetch URL|Read timed out|found for hatchling", complaint))


def cause_of(complaint: str) -> str:
    """What pip's complaint means for the user."""
    if is_offline(complaint):
        return "pip could not reach its package index. The first run needs the network."
    if not lacks_wheel(complaint):
        return "See pip's message above."
    named = re.search(r"No matching distribution found for ([\w.-]+)", complaint)
    version = run_quietly(["-V"]).stdout.strip()
    return (
        f"{named[1] if named else 'One of them'} has no wheel for {version} on this system. "
        f"Delete {ENVIRONMENT} and run this with another Python: docs/installing.md lists those that fit."
    )


def escape_project_path() -> None:
    """Rewrites the editable install's path in ASCII. pip leaves UTF-8, which Python 3.11 reads in the code page."""
    if str(ROOT).isascii():
        return
    for pattern in ("Lib/site-packages/*sspi_gui*.pth", "lib/python*/site-packages/*sspi_gui*.pth"):
        for file in ENVIRONMENT.glob(pattern):
            file.write_text(f"import sys; sys.path.append({str(ROOT)!a})\n", encoding="ascii")


def run_quietly(words: list[str]) -> subprocess.CompletedProcess[str]:
    """Runs the environment's Python, and keeps what it prints."""
    try:
        return subprocess.run([str(PYTHON), *words], cwd=ROOT, capture_output=True, text=True, errors="replace")
    except OSError as error:
        # It is missing, or was made for another system.
        return subprocess.CompletedProcess(words, 1, "", str(error))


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
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)
