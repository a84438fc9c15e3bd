"""A matrix of numbers as notation that fits a page."""

import math
from collections.abc import Iterator

import numpy as np

from ehvreport.render.language import Language
from ehvreport.render.math.nodes import MINUS, Atom, Grid, Math, row
from ehvreport.render.math.values import numeral, power_of_ten, unit_symbol
from ehvreport.render.rounding import magnitude, to_places
from ehvreport.sheet.expr import Numeric, Sym
from ehvreport.sheet.units import unit

_COMPLEX_COLUMNS = 4
_REAL_COLUMNS = 12


def matrix_pieces(sym: Sym, language: Language) -> Iterator[tuple[str, Math]]:
    """The whole matrix if it fits. Else its real and imaginary parts, named "re" and "im", in labelled slices."""
    assert sym.axes
    row_labels, column_labels = sym.axes
    values = sym.value / unit(sym.unit).factor
    is_split = np.iscomplexobj(values) and len(column_labels) > _COMPLEX_COLUMNS
    noise = 1e-12 * np.abs(values).max()
    for name, part in (("re", values.real), ("im", values.imag)) if is_split else (("", values),):
        cells, exponent = _cells(np.where(np.abs(part) > noise, part, 0), sym.digits, language)
        tail = [Atom("·"), power_of_ten(exponent)] if exponent else []
        tail += [Atom(" "), unit_symbol(sym.unit, language)] if sym.unit else []
        width = math.ceil(len(column_labels) / math.ceil(len(column_labels) / _REAL_COLUMNS))
        for start in range(0, len(column_labels), width):
            columns = slice(start, start + width)
            grid = Grid(tuple(line[columns] for line in cells), row_labels, column_labels[columns])
            yield name, row(grid, *tail)


def _cells(values: Numeric, digits: int, language: Language) -> tuple[list[tuple[Math, ...]], int]:
    """All entries get the decimals of the largest, so that their points line up."""
    power = magnitude(float(np.abs(values).max()), digits)
    exponent = 0 if -2 <= power < 6 else power
    # One large entry must not cost the others their digits, where the page has room for one more.
    digits += values.shape[-1] <= 8 and bool(0 < np.median(np.abs(values)) < 10.0 ** (power - 1))
    places = max(digits - 1 - (power - exponent), 0) if np.any(values != np.round(values)) or exponent else 0

    def cell(number: complex) -> Math:
        real, imag = (to_places(part, exponent, places, trim=False) for part in (number.real, number.imag))
        if not np.iscomplexobj(values):
            return Atom(numeral(real, language))
        return Atom(f"{numeral(real, language)} {MINUS if imag < 0 else '+'} j{numeral(abs(imag), language)}")

    return [tuple(cell(number) for number in line) for line in values], exponent
