"""Tables of values, and the table of a case's inputs."""

from collections.abc import Sequence
from numbers import Complex

from ehvreport.render import document
from ehvreport.render.inline import Inline, Run, capitalised, from_math, joined
from ehvreport.render.math.values import quantity
from ehvreport.render.writer import Writer
from ehvreport.sheet.blocks import Column, Input, Table
from ehvreport.sheet.expr import Numeric, Sym, Value

INPUT_WIDTHS = (41, 13, 21, 25)
DASH: Inline = (Run("—"),)
# Below this share of its column's largest, a number is the rounding error of a solver.
_NOISE = 1e-11


def value_table(table: Table, caption: Inline, writer: Writer) -> document.Table:
    """A table with no caption stands on the first page, whose reader has met no symbol yet: they get their words."""

    def heading(column: Column) -> Inline:
        label = writer.label(column.heading, column.unit)
        if caption or not isinstance(column.heading, Sym):
            return label
        return joined(capitalised(writer.meaning(column.heading)), (Run(" "),), label)

    header = [heading(column) for column in table.columns]
    rows = list(zip(*(_cells(column, writer) for column in table.columns), strict=True))
    numeric = [
        column.unit is not None or all(isinstance(cell, Value | Sym | Complex | None) for cell in column.cells)
        for column in table.columns
    ]
    return document.Table(caption, header, rows, numeric)


def _cells(column: Column, writer: Writer) -> list[Inline]:
    cells: Sequence[Numeric] = column.cells
    noise = _NOISE * max((abs(cell) for cell in cells if isinstance(cell, float | complex)), default=0)

    def written(cell: Numeric) -> Inline:
        if cell is None:
            return DASH
        if column.unit is None or not isinstance(cell, Complex):
            return writer.write(cell)
        number: Numeric = cell
        value = Value(number if abs(number) > noise else 0.0, column.unit, column.form, column.digits)
        return from_math(quantity(value, writer.language, with_unit=False)[0])

    return [written(cell) for cell in cells]


def inputs_table(inputs: Sequence[Input], caption: Inline, writer: Writer) -> document.Table:
    def line(entry: Input) -> list[Inline]:
        what = entry.what
        name, sign = (writer.meaning(what), writer.label(what)) if isinstance(what, Sym) else (writer.write(what), ())
        notes = [
            writer.word("inputs.assumed") if entry.assumed else (),
            writer.word("inputs.written", text=entry.written) if entry.written else (),
            writer.write(entry.note) if entry.note else (),
        ]
        note = joined(*[part for note in notes if note for part in ((Run("; "),), note)][1:])
        return [capitalised(name), sign, writer.write(entry.value), note]

    header = [writer.word(f"columns.{name}") for name in ("quantity", "symbol", "value", "note")]
    return document.Table(caption, header, [line(entry) for entry in inputs], [False] * 4, INPUT_WIDTHS)
