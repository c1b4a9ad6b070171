"""The text of whatever was pasted or dropped."""

import csv
import io

from synthesis.limits import limits
from synthesis.notation.office import docx_text, office_kind, xlsx_sheets
from synthesis.notation.table import is_table
from synthesis.notation.text import check_size, decode, refuse_other_formats


def source_text(data: bytes | str) -> str:
    if isinstance(data, str):
        check_size(data)
        return decode(data.encode("utf-8", "replace"))
    kind = office_kind(data)
    if kind is None:
        refuse_other_formats(data)
        check_size(data)
        return decode(data)
    text = docx_text(data) if kind == "docx" else _sheet_text(data)
    check_size(text)
    return text


def _sheet_text(data: bytes) -> str:
    """The first sheet that is a note table, or else the first that holds anything, with tabs between its cells."""
    first = ""
    for rows in xlsx_sheets(data, most_rows=limits().notes):
        output = io.StringIO()
        csv.writer(output, delimiter="\t", lineterminator="\n").writerows(rows)
        text = output.getvalue().rstrip()
        if is_table(text):
            return text
        first = first or text
    return first
