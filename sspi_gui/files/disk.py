"""Reading text as people save it, and writing without ever leaving half a file."""

import codecs
import gzip
import os
import re
import secrets
import shutil
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from sspi_gui.model.errors import InputError

MAX_BYTES = 20_000_000
MAX_TABLE_BYTES = 100_000_000
GZIP_START = b"\x1f\x8b"
# A zip archive, as .xlsx and .ods are, and the container of .xls.
WORKBOOK_STARTS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_UTF16_PROBE_BYTES = 400
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def read_text(path: Path, notes: list[str] | None = None) -> str:
    """The file's text with plain line ends. If its encoding had to be guessed, a note is added to ``notes``."""
    return text_of(read_bytes(path, MAX_BYTES), notes)


def read_bytes(path: Path, limit: int) -> bytes:
    """The file's content, unpacked if it is gzip. Raises InputError if that is longer than ``limit``."""
    try:
        with path.open("rb") as file:
            is_packed = file.peek(2).startswith(GZIP_START)
            data = (gzip.GzipFile(fileobj=file) if is_packed else file).read(limit + 1)
    except (gzip.BadGzipFile, EOFError, zlib.error) as error:
        raise InputError("The gzip file is damaged or cut short.") from error
    except OSError as error:
        raise InputError(f"It cannot be read: {error.strerror}.") from error
    if len(data) > limit:
        raise over_the_limit(limit, is_packed)
    return data


def over_the_limit(limit: int, is_unpacked: bool = False) -> InputError:
    """The refusal for a file of more than ``limit`` bytes."""
    subject = "Unpacked, the file" if is_unpacked else "The file"
    kind = "a table" if limit == MAX_TABLE_BYTES else "anything but a table"
    other = f" (and {MAX_BYTES // 1_000_000} MB for other files)" if limit == MAX_TABLE_BYTES else ""
    return InputError(f"{subject} is over the limit of {limit // 1_000_000} MB for {kind}{other}.")


def text_of(data: bytes, notes: list[str] | None = None) -> str:
    """A file's content as text, as ``read_text`` gives it."""
    if notes is None:
        notes = []
    # Drops byte order marks at the start, and DOS end-of-file marks at the end.
    text = _decode(data, notes).lstrip("\ufeff").rstrip("\x1a")
    if "\0" in text:
        raise InputError("This is not a text file. Unpack it, or export it as text, first.")
    if not text or text.isspace():
        raise InputError("The file is empty.")
    return _without_code_fence(text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n"))


@contextmanager
def atomic_write(path: Path) -> Iterator[Path]:
    """Yields a temporary file that takes the place of ``path`` only if all goes well."""
    _check_not_read_only(path)
    target = Path(os.path.realpath(path))
    temporary = target.with_name(f".{secrets.token_hex(6)}{target.suffix}")
    try:
        temporary.touch(exist_ok=False)
        try:
            yield temporary
            with temporary.open("r+b") as file:
                os.fsync(file.fileno())
            if target.is_file():
                shutil.copymode(target, temporary)
            os.replace(temporary, target)
        finally:
            temporary.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"{path} cannot be written: {error.strerror or error}.") from error


def check_writable(path: Path) -> None:
    """Raises InputError if the file cannot be written, so that long work fails before it starts and not after."""
    folder = Path(os.path.realpath(path)).parent
    if os.path.isdir(path):
        raise InputError(f"{path} cannot be written: It is a folder.")
    if not os.path.isdir(folder) or not os.access(folder, os.W_OK):
        raise InputError(f"{path} cannot be written: Its folder is missing or read-only.")
    _check_not_read_only(path)


def _check_not_read_only(path: Path) -> None:
    """Replacing a file needs no right to write to it, so that is checked here."""
    if os.path.isfile(path) and not (os.access(path, os.W_OK) and os.stat(path).st_mode & 0o222):
        raise InputError(f"{path} cannot be written: It is read-only.")


def write_text(path: Path, text: str) -> None:
    """Writes the text as UTF-8. A failed write raises InputError and leaves the old file."""
    with atomic_write(path) as temporary:
        temporary.write_bytes(text.encode(errors="replace"))


def _without_code_fence(text: str) -> str:
    """Strips the two lines of ``` around text copied from a chat or a README. The lines keep their numbers."""
    opening = re.match(r"```\w*(?=\n\s*+[^`])", text)
    if opening and (trimmed := text.rstrip()).endswith("\n```"):
        return trimmed[opening.end() :].removesuffix("```")
    return text


def _decode(data: bytes, notes: list[str]) -> str:
    encoding = next((name for mark, name in _BYTE_ORDER_MARKS if data.startswith(mark)), None) or _unmarked_utf16(data)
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
    valid_non_ascii = len(lenient) - len(lenient.encode("ascii", errors="ignore")) - damaged
    # Text in a code page forms valid UTF-8 only now and then, by chance.
    if valid_non_ascii > 2 * damaged:
        line = lenient.count("\n", 0, lenient.index("\ufffd")) + 1
        notes.append(f"Line {line} has a byte that is not UTF-8, as the rest is. It was read as “\ufffd”.")
        return lenient
    encoding = _code_page(data)
    notes.append(f"The file is not UTF-8 and was read as {encoding}. If names look wrong, save it as UTF-8.")
    return data.decode(encoding, errors="replace")


def _unmarked_utf16(data: bytes) -> str | None:
    """Recognises UTF-16 with no byte order mark by its zero bytes, which stand at every other position."""
    start = data[:_UTF16_PROBE_BYTES]
    even = start[::2].count(0)
    odd = start[1::2].count(0)
    if max(even, odd) > len(start) / 4 and min(even, odd) < max(even, odd) / 4:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _code_page(data: bytes) -> str:
    """Guesses the code page of text that is not Unicode."""
    # Western text has its accents one or two at a time, and too few of them for statistics to help.
    if not re.search(rb"[\x80-\xff]{3}|[\x81\x8d\x8f\x90\x9d]", data):
        return "cp1252"
    from charset_normalizer import from_bytes

    code_pages = [*(f"cp125{page}" for page in range(9)), "cp932", "gbk", "cp949", "cp950"]
    best = from_bytes(data, cp_isolation=code_pages).best()
    return best.encoding if best else "cp1252"
