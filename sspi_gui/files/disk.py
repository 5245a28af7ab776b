"""Reading text as people save it, and writing without ever leaving half a file."""

import codecs
import os
import re
import secrets
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from sspi_gui.model.errors import InputError

MAX_BYTES = 20_000_000
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def read_text(path: Path, notes: list[str] | None = None) -> str:
    """The file's text with plain line ends. If its encoding had to be guessed, ``notes`` is told."""
    try:
        with path.open("rb") as file:
            data = file.read(MAX_BYTES + 1)
    except OSError as error:
        raise InputError(f"It cannot be read: {error.strerror}.") from error
    if len(data) > MAX_BYTES:
        raise InputError(f"The file is over the limit of {MAX_BYTES // 1_000_000} MB.")
    text = _decode(data, [] if notes is None else notes).lstrip("\ufeff").rstrip("\x1a")
    if "\0" in text:
        raise InputError("This is not a text file. Unpack it, or export it as text, first.")
    if not text.strip():
        raise InputError("The file is empty.")
    return _unfenced(text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n"))


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Yields a scratch file that takes the place of ``path`` only if all goes well."""
    target = Path(os.path.realpath(path))
    scratch = target.with_name(f".{secrets.token_hex(6)}{target.suffix}")
    try:
        scratch.touch(exist_ok=False)
        try:
            yield scratch
            with scratch.open("r+b") as file:
                os.fsync(file.fileno())
            if target.is_file():
                shutil.copymode(target, scratch)
            os.replace(scratch, target)
        finally:
            scratch.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"{path} cannot be written: {error.strerror or error}.") from error


def check_writable(path: Path) -> None:
    """For long work, which should fail before it starts and not after."""
    folder = Path(os.path.realpath(path)).parent
    if os.path.isdir(path) or not os.path.isdir(folder) or not os.access(folder, os.W_OK):
        cause = "It is a folder" if os.path.isdir(path) else "Its folder is missing or read-only"
        raise InputError(f"{path} cannot be written: {cause}.")


def write_text(path: Path, text: str) -> None:
    with replacing(path) as scratch:
        scratch.write_bytes(text.encode(errors="replace"))


def _unfenced(text: str) -> str:
    """Text copied from a chat or a README comes between two lines of ```. The lines keep their numbers."""
    opening = re.match(r"```\w*(?=\n\s*+[^`])", text)
    trimmed = text.rstrip()
    return trimmed[opening.end() : -3] if opening and trimmed.endswith("\n```") else text


def _decode(data: bytes, notes: list[str]) -> str:
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None) or _unmarked_utf16(data)
    try:
        return data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        if encoding:
            raise InputError(f"The file starts as {encoding}, but byte {error.start:,} is not valid in it.") from error
    if declared := re.match(rb"\s*<\?xml[^>]*encoding=[\"']([\w-]+)", data):
        try:
            return data.decode(declared[1].decode())
        except (UnicodeError, LookupError):
            pass
    lenient = data.decode(errors="replace")
    damaged = lenient.count("\ufffd")
    # Text in a code page forms valid UTF-8 only now and then, by chance.
    if len(lenient) - len(lenient.encode("ascii", errors="ignore")) - damaged > 2 * damaged:
        line = lenient.count("\n", 0, lenient.index("\ufffd")) + 1
        notes.append(f"Line {line} has a byte that is not UTF-8, as the rest is. It was read as “\ufffd”.")
        return lenient
    encoding = _code_page(data)
    notes.append(f"The file is not UTF-8 and was read as {encoding}. If names look wrong, save it as UTF-8.")
    return data.decode(encoding, errors="replace")


def _unmarked_utf16(data: bytes) -> str | None:
    even = data[:400:2].count(0)
    odd = data[1:400:2].count(0)
    if max(even, odd) > len(data[:400]) / 4 and min(even, odd) < max(even, odd) / 4:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _code_page(data: bytes) -> str:
    """Western text has its accents one or two at a time, and is too short on them for statistics to help."""
    if not re.search(rb"[\x80-\xff]{3}|[\x81\x8d\x8f\x90\x9d]", data):
        return "cp1252"
    from charset_normalizer import from_bytes

    best = from_bytes(
        data, cp_isolation=[*(f"cp125{page}" for page in range(9)), "cp932", "gbk", "cp949", "cp950"]
    ).best()
    return best.encoding if best else "cp1252"
