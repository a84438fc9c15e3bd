"""Tables as people save them: CSV in any dialect, or a workbook."""

import csv
import datetime
import io
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import TypeAlias

from ehvreport.spec.decoding import decode
from ehvreport.spec.numerals import Numeral, numeral, plain_signs
from ehvreport.spec.problems import Invalid

Cell: TypeAlias = str | float
# A row's number in its file, and its cells.
Row: TypeAlias = tuple[int, Sequence[Cell]]

_WORKBOOK_MARKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_DELIMITERS = ",;\t| "
_HEADER_WITHIN = 60


@dataclass(frozen=True)
class Table:
    """`sheet` is a workbook's sheet, or empty. `rows` follow the header, and leave out the empty ones."""

    header: Row
    rows: Iterator[Row]
    sheet: str = ""


def read_table(content: bytes, known_headings: Callable[[Sequence[Cell]], int]) -> Table:
    """The header is the row near the top in which `known_headings` counts the most."""
    is_workbook = content.startswith(_WORKBOOK_MARKS)
    scored = []
    for name, rows in _sheets(content) if is_workbook else _dialects(decode(content)):
        top = list(islice(rows, _HEADER_WITHIN))
        scores = [known_headings(cells) for _, cells in top]
        if any(scores):
            at = scores.index(max(scores))
            scored.append((scores[at], Table(top[at], _joined(top[at + 1 :], rows), name)))
    if not scored:
        raise Invalid("no row names the columns", "Put a header above the values.")
    best = [table for score, table in scored if score == max(score for score, _ in scored)]
    if is_workbook and len(best) > 1:
        names = " and ".join(f'"{table.sheet}"' for table in best)
        raise Invalid(f"sheets {names} each hold such a table", "Keep one of them in this file.")
    return best[0]


def _joined(first: list[Row], rest: Iterator[Row]) -> Iterator[Row]:
    yield from first
    yield from rest


def _dialects(text: str) -> Iterator[tuple[str, Iterator[Row]]]:
    return (("", _csv_rows(text, delimiter)) for delimiter in _DELIMITERS if delimiter in text[:20_000])


def _csv_rows(text: str, delimiter: str) -> Iterator[Row]:
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=delimiter != "\t")
    try:
        for row in reader:
            cells = [cell.strip() for cell in row]
            if any(cells):
                yield reader.line_num, cells
    except csv.Error as error:
        raise Invalid(f"row {reader.line_num} cannot be read: {error}", "Check its quotes.") from None


def _sheets(content: bytes) -> Iterator[tuple[str, Iterator[Row]]]:
    from python_calamine import CalamineError, load_workbook

    try:
        book = load_workbook(io.BytesIO(content))
        grids = {name: book.get_sheet_by_name(name).to_python(skip_empty_area=False) for name in book.sheet_names}
    except CalamineError as error:
        raise Invalid(f"the workbook cannot be read: {error}", "Save it again as xlsx, with no password.") from None
    for name, grid in grids.items():
        rows = ((number, [_cell(value) for value in row]) for number, row in enumerate(grid, start=1))
        yield name, (row for row in rows if any(cell != "" for cell in row[1]))


def _cell(value: object) -> Cell:
    if isinstance(value, int | float) and not isinstance(value, bool):
        return float(value)
    return value.isoformat(" ") if isinstance(value, datetime.datetime) else str(value).strip()


def cell_number(cell: Cell) -> Numeral | None:
    if isinstance(cell, float):
        return Numeral(repr(cell))
    if found := numeral(cell):
        return found
    # A spreadsheet's marks for text, and the accountants' ways to write a negative.
    text = plain_signs(cell).lstrip("'=").strip('"')
    return numeral(re.sub(r"^\((.*)\)$|^([^-]*)-$", lambda found: f"-{found[1] or found[2]}", text))
