"""Excel and OpenDocument workbooks, as tables."""

import io
import re
import zipfile
import zlib
from collections.abc import Iterator, Sequence
from datetime import datetime, time

from sspi_gui.files.disk import MAX_TABLE_BYTES, over_the_limit
from sspi_gui.files.graphs.cells import StoredNumber, Table, TableRow, normalized, trimmed
from sspi_gui.files.graphs.headings import named_ends
from sspi_gui.files.spreadsheet import unescape_formula
from sspi_gui.model.errors import InputError, quoted, unknown

# calamine holds the whole rectangle around a sheet's cells, and ends the process if memory runs out.
_MAX_CELLS = 5_000_000
_DAMAGED = "The workbook is damaged, or it is a kind of file that cannot be read"
_EXCEL_CELL = re.compile(rb"""\sr\s*+=\s*+["']([A-Za-z]{1,7})(\d{1,10})["']""")
_OPEN_DOCUMENT_TAG = re.compile(rb"<table:(table|table-row|(?:covered-)?table-cell)(?=[\s/>])([^>]*+)>")
_REPEATED = re.compile(rb"""-repeated\s*+=\s*+["'](\d{1,18})""")


class SheetTable(Table):
    """One sheet. A line is a row, and columns count from the first that is not empty."""

    def __init__(self, values: Sequence[Sequence[object]], first_line: int, skip: int = 0) -> None:
        super().__init__(first_line + len(values) - 1)
        self._values = values
        self._first_line = first_line
        self._skip = skip

    def after(self, skip: int) -> "SheetTable":
        return SheetTable(self._values, self._first_line, skip)

    def rows(self) -> Iterator[TableRow]:
        for line, values in enumerate(self._values, self._first_line):
            cells = list(map(_text, values)) if line > self._skip else []
            if trimmed(cells, line):
                yield TableRow(line, cells)


class Workbook:
    """A workbook within the limits. ``sheets`` has the names of its sheets, the hidden ones last."""

    def __init__(self, data: bytes) -> None:
        from python_calamine import CalamineError, PasswordError, SheetTypeEnum, SheetVisibleEnum, load_workbook

        if data.startswith(b"PK"):
            _check_archive(data)
        try:
            self._book = load_workbook(io.BytesIO(data))
        except PasswordError as error:
            raise InputError("The workbook has a password. Save it without one.") from error
        except (CalamineError, OSError) as error:
            raise InputError(f"{_DAMAGED}.") from error
        sheets = [sheet for sheet in self._book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
        sheets.sort(key=lambda sheet: sheet.visible != SheetVisibleEnum.Visible)
        self.sheets = tuple(sheet.name for sheet in sheets)

    def table(self, name: str) -> SheetTable:
        """The sheet of this name."""
        from python_calamine import CalamineError

        if name not in self.sheets:
            raise InputError(unknown("sheet", name, self.sheets))
        try:
            sheet = self._book.get_sheet_by_name(name)
        except (CalamineError, OSError) as error:
            raise InputError(f"The sheet {quoted(name)} is damaged.") from error
        return SheetTable(sheet.to_python(), sheet.start[0] + 1) if sheet.start else SheetTable([], 1)

    def guess_sheet(self) -> tuple[str, SheetTable]:
        """The first sheet with a header of known names, or else the first with two columns."""
        fallback = None
        for name in self.sheets:
            table = self.table(name)
            if any(named_ends(row.cells) for row in table.sample):
                return name, table
            if not fallback and any(len(row.cells) > 1 for row in table.sample):
                fallback = name, table
        if not fallback:
            raise InputError("No sheet of the workbook has two columns.")
        return fallback


def _text(value: object) -> str:
    if isinstance(value, str):
        return unescape_formula(normalized(value).strip())
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int | float):
        return StoredNumber(repr(value).removesuffix(".0"))
    if isinstance(value, datetime) and value.time() == time():
        return str(value.date())
    return str(value)


def _check_archive(data: bytes) -> None:
    """Raises InputError unless the zip archive is a workbook that is within the limits once it is unpacked."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if not {"xl/workbook.xml", "content.xml"} & set(archive.namelist()):
                raise InputError("This zip archive is no .xlsx or .ods workbook. Unpack it, or save it as one.")
            if sum(member.file_size for member in archive.infolist()) > MAX_TABLE_BYTES:
                raise over_the_limit(MAX_TABLE_BYTES, is_unpacked=True)
            for member in archive.infolist():
                # A member that is longer than it claims is cut off here, and fails its checksum.
                with archive.open(member) as file:
                    content = file.read(member.file_size + 1)
                is_open_document = member.filename == "content.xml"
                if (_open_document_cells(content) if is_open_document else _excel_cells(content)) > _MAX_CELLS:
                    raise InputError(
                        f"A sheet spans more than the limit of {_MAX_CELLS:,} cells. "
                        "Delete stray cells far from the table, or save it as CSV."
                    )
    except (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, RuntimeError, OSError) as error:
        raise InputError(f"{_DAMAGED}.") from error


def _excel_cells(xml: bytes) -> int:
    """The size of the rectangle from A1 to the last row and column that the sheet names."""
    height = 0
    letters = set()
    for found in _EXCEL_CELL.finditer(xml):
        letters.add(found[1])
        height = max(height, int(found[2]))
    width = 0
    for letter in max((each.upper() for each in letters), key=lambda each: (len(each), each), default=b""):
        width = 26 * width + letter - ord("A") + 1
    return height * width


def _open_document_cells(xml: bytes) -> int:
    """The size of those rectangles in all sheets. One tag may stand for any number of equal rows or cells."""
    earlier = 0
    height = width = 0
    row = column = 0
    for found in _OPEN_DOCUMENT_TAG.finditer(xml):
        repeated = _REPEATED.search(found[2])
        count = int(repeated[1]) if repeated else 1
        if found[1] == b"table":
            earlier += height * width
            height = width = row = 0
        elif found[1] == b"table-row":
            row += count
            column = 0
        else:
            column += count
            if b"value" in found[2] or b"formula" in found[2]:
                height = row
                width = max(width, column)
    return earlier + height * width
