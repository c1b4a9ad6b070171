"""Reads Word and Excel files, which are zip archives and so can be far larger than they look."""

import io
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Literal

from synthesis.errors import InputError, LimitError
from synthesis.limits import limits

if TYPE_CHECKING:
    from xml.etree.ElementTree import Element

MARKUP_PER_BYTE = 20  # A sheet of 50,000 notes, under 1 MB as CSV, is about 12 MB of XML.
_MOST_COLUMNS = 128
_SPARE_ROWS = 50  # For a title and the header.
_EXCEL_ROWS = 2**20
_BODY = "word/document.xml"
_WORD = "{http://schemas.openxmlformats.org/wordprocessingml/2006/main}"
_WORD_SIGNS = {f"{_WORD}tab": "\t", f"{_WORD}br": "\n", f"{_WORD}cr": "\n", f"{_WORD}noBreakHyphen": "-"}


@contextmanager
def _damage_reported() -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except Exception as error:  # zipfile, zlib, expat and openpyxl each fail in several ways of their own.
        raise InputError("the document is damaged: open it and save it again, or paste its text") from error


def office_kind(data: bytes | str) -> Literal["docx", "xlsx"] | None:
    """Which kind of document this is, if either. One that would unpack past the limit is refused."""
    if isinstance(data, str) or not data.startswith(b"PK\x03\x04"):
        return None
    with _damage_reported(), zipfile.ZipFile(io.BytesIO(data)) as archive:
        sizes = {entry.filename: entry.file_size for entry in archive.infolist()}
    kind: Literal["docx", "xlsx"] | None = "xlsx" if "xl/workbook.xml" in sizes else "docx" if _BODY in sizes else None
    # zipfile never yields more than an entry's stated size, and of a Word file only the body is opened.
    unpacked = sum(sizes.values()) if kind == "xlsx" else sizes.get(_BODY, 0)
    most = MARKUP_PER_BYTE * limits().notation_bytes
    if unpacked > most:
        raise LimitError(f"the document unpacks to more than the limit of {most / 1e6:g} MB")
    return kind


def docx_text(data: bytes) -> str:
    """A line for each paragraph, and for each row of a table, with tabs between its cells."""
    from defusedxml.ElementTree import fromstring

    with _damage_reported(), zipfile.ZipFile(io.BytesIO(data)) as archive:
        return "\n".join(_lines(fromstring(archive.read(_BODY))))


def _lines(parent: "Element") -> Iterator[str]:
    for element in parent:
        if element.tag == f"{_WORD}p":
            runs = element.iter(f"{_WORD}r")
            yield "".join(_text(part) for run in runs for part in run)
        elif element.tag == f"{_WORD}tr":
            cells = [list(_lines(cell)) for cell in element.findall(f"{_WORD}tc")]
            # A cell often holds svaras with their lyrics beneath.
            for row in range(max(map(len, cells), default=0)):
                yield "\t".join(cell[row] if row < len(cell) else "" for cell in cells)
        else:
            yield from _lines(element)


def _text(part: "Element") -> str:
    return (part.text or "") if part.tag == f"{_WORD}t" else _WORD_SIGNS.get(part.tag, "")


def xlsx_sheets(data: bytes, *, most_rows: int) -> Iterator[list[list[str]]]:
    """The cells of each sheet as text, with formulas as their last computed values."""
    too_long = LimitError(f"the sheet has more than the limit of {most_rows:,} rows")
    with _damage_reported(), zipfile.ZipFile(io.BytesIO(data)) as archive:
        # Counting rows in the markup takes a hundredth of the time that reading them does.
        if any(archive.read(name).count(b"</row>") > most_rows + _SPARE_ROWS for name in set(archive.namelist())):
            raise too_long
    from openpyxl import load_workbook

    with _damage_reported(), warnings.catch_warnings(action="ignore"):
        sheets = load_workbook(io.BytesIO(data), read_only=True, data_only=True).worksheets
    for sheet in sheets:
        rows: list[list[str]] = []
        with _damage_reported(), warnings.catch_warnings(action="ignore"):
            sheet.reset_dimensions()  # Some programs state a wrong size.
            for values in sheet.iter_rows(values_only=True):
                rows.append(["" if cell is None else str(cell) for cell in values[:_MOST_COLUMNS]])
                if len(rows) > _EXCEL_ROWS:
                    raise too_long
        yield rows
