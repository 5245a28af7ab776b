"""Workbooks and gzip."""

import gzip
import zipfile
from xml.sax.saxutils import escape

import pytest

import sspi_gui as sspi
from sspi_gui.files import opening
from sspi_gui.files.graphs import workbook
from tests.files.test_import_choices import TABLES, budgets, drawn

BIDS = [["Bidder", "Item", "Bid", "Budget"], [1, "lamp", 1.234, 10], [1, "vase", "0,5", ""], [2, "lamp", 3, 4]]
_SCHEMAS = "http://schemas.openxmlformats.org"
_OPEN_DOCUMENT = "urn:oasis:names:tc:opendocument:xmlns"


def write_xlsx(path, sheets, last_row=""):
    def cell(name, value):
        if isinstance(value, str):
            return f'<c r="{name}" t="inlineStr"><is><t>{escape(value)}</t></is></c>' if value else ""
        return f'<c r="{name}"><v>{value}</v></c>'

    listed = links = ""
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for number, (name, rows) in enumerate(sheets.items(), 1):
            listed += f'<sheet name="{name}" sheetId="{number}" r:id="r{number}"/>'
            kind = f"{_SCHEMAS}/officeDocument/2006/relationships/worksheet"
            links += f'<Relationship Id="r{number}" Type="{kind}" Target="worksheets/sheet{number}.xml"/>'
            data = "".join(
                f'<row r="{line}">{"".join(cell(chr(65 + at) + str(line), each) for at, each in enumerate(row))}</row>'
                for line, row in enumerate(rows, 1)
            )
            sheet = f'<worksheet xmlns="{_SCHEMAS}/spreadsheetml/2006/main"><sheetData>{data}{last_row}</sheetData>'
            archive.writestr(f"xl/worksheets/sheet{number}.xml", sheet + "</worksheet>")
        spaces = f'xmlns="{_SCHEMAS}/spreadsheetml/2006/main" xmlns:r="{_SCHEMAS}/officeDocument/2006/relationships"'
        archive.writestr("xl/workbook.xml", f"<workbook {spaces}><sheets>{listed}</sheets></workbook>")
        relationships = f'<Relationships xmlns="{_SCHEMAS}/package/2006/relationships">'
        archive.writestr("xl/_rels/workbook.xml.rels", f"{relationships}{links}</Relationships>")
        kind = f"{_SCHEMAS}/officeDocument/2006/relationships/officeDocument"
        link = f'<Relationship Id="r" Type="{kind}" Target="xl/workbook.xml"/>'
        archive.writestr("_rels/.rels", f"{relationships}{link}</Relationships>")
    return path


def write_ods(path, rows, repeats=1):
    def cell(value):
        if isinstance(value, str):
            kind = ' office:value-type="string"' if value else ""
            return f"<table:table-cell{kind}><text:p>{value}</text:p></table:table-cell>"
        return f'<table:table-cell office:value-type="float" office:value="{value}"/>'

    start = f'<table:table-row table:number-rows-repeated="{repeats}">'
    data = "".join(f"{start}{''.join(map(cell, row))}</table:table-row>" for row in rows)
    # LibreOffice fills a formatted sheet up with empty cells.
    data += '<table:table-row table:number-rows-repeated="1048000">'
    data += '<table:table-cell table:number-columns-repeated="1024"/></table:table-row>'
    spaces = " ".join(f'xmlns:{name}="{_OPEN_DOCUMENT}:{name}:1.0"' for name in ("office", "table", "text"))
    body = f'<office:spreadsheet><table:table table:name="Bids">{data}</table:table></office:spreadsheet>'
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        content = f"<office:document-content {spaces}><office:body>{body}</office:body></office:document-content>"
        archive.writestr("content.xml", content)
    return path


@pytest.mark.parametrize("write", [lambda path, rows: write_xlsx(path, {"Bids": rows}), write_ods])
def test_a_workbook_reads_as_its_table(tmp_path, write):
    scenario = sspi.load(write(tmp_path / "bids.dat", BIDS))
    assert (drawn(scenario), budgets(scenario)) == ("1-lamp=1.234 1-vase=0.5 2-lamp=3", {"1": 10, "2": 4})


def test_the_sheet_is_guessed_or_chosen_and_rows_keep_their_numbers(tmp_path):
    sheets = {"About": [["Made", "today"]], "Bids": BIDS, "More": [[], ["", "a", "b", 2], ["", "", "c", 3]]}
    path = write_xlsx(tmp_path / "book.xlsx", sheets)
    assert "Read the sheet “Bids”, one of 3. Use --sheet" in sspi.load(path).notes[0]
    with pytest.raises(sspi.InputError, match="Line 3: “ c 3” lacks"):
        sspi.load(path, sheet="More")
    with pytest.raises(sspi.InputError, match="Did you mean “Bids”"):
        sspi.load(path, sheet="bid")


def test_the_limit_holds_after_unpacking(tmp_path, monkeypatch):
    monkeypatch.setattr(opening, "MAX_TABLE_BYTES", 20_000)
    monkeypatch.setattr(workbook, "MAX_TABLE_BYTES", 20_000)
    (tmp_path / "long.gz").write_bytes(gzip.compress(b"1 2\n" * 5001))
    for path in (tmp_path / "long.gz", write_xlsx(tmp_path / "long.xlsx", {"Bids": [["a" * 20_000, "b"]]})):
        assert path.stat().st_size < 5000
        with pytest.raises(sspi.InputError, match="Unpacked, the file is over the limit"):
            sspi.load(path)


def test_a_sheet_that_spans_too_many_cells_is_refused_before_it_is_loaded(tmp_path):
    stray = '<row r="9000"><c r="ZZ9000"><v>1</v></c></row>'
    for path in (write_xlsx(tmp_path / "a", {"Bids": BIDS}, stray), write_ods(tmp_path / "b", BIDS, repeats=400_000)):
        with pytest.raises(sspi.InputError, match="5,000,000 cells"):
            sspi.load(path)


@pytest.mark.parametrize("name", ["edges.xlsx", "edges.txt.gz"])
def test_a_packed_file_that_is_cut_short_is_refused(tmp_path, name):
    (tmp_path / name).write_bytes((TABLES / name).read_bytes()[:-12])
    with pytest.raises(sspi.InputError, match="damaged"):
        sspi.load(tmp_path / name)
