"""Reads a number with its unit: "330 kV", "6.82+j130.8 ohm", "130.96∠87.01° ohm"."""

import cmath
import math
import re
from dataclasses import dataclass
from decimal import Decimal
from typing import Literal

from ehvreport.spec.problems import Invalid
from ehvreport.spec.unit_names import WrittenUnit, read_unit

_UNSIGNED = r"(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d{1,3})?"
_NUMBER = rf"[+-]?{_UNSIGNED}"
_FORMS: dict[Literal["polar", "rectangular", "real"], re.Pattern[str]] = {
    "polar": re.compile(rf"({_NUMBER})\s*∠\s*({_NUMBER})\s*(?:°|deg)\s*(.*)"),
    "rectangular": re.compile(
        rf"\(?(?:({_NUMBER})\s*(?=[+-]))?([+-]?\s*(?:j\s*{_UNSIGNED}|{_UNSIGNED}j))\)?\s*(.*)",
    ),
    "real": re.compile(rf"({_NUMBER})()\s*(.*)"),
}


@dataclass(frozen=True)
class Reading:
    """`parts` are the numbers as written: one, or real and imaginary, or magnitude and degrees."""

    text: str
    form: Literal["real", "rectangular", "polar"]
    parts: tuple[Decimal, ...]
    unit: WrittenUnit
    unit_text: str

    @property
    def si(self) -> complex:
        numbers = [float(part) for part in self.parts]
        number = cmath.rect(numbers[0], math.radians(numbers[1])) if self.form == "polar" else complex(*numbers)
        return number * self.unit.factor


class Quantity(float):
    """A value in SI that remembers the unit in which reports show it, and its text if that had another."""

    unit: str
    written: str

    def __new__(cls, si: float, unit: str = "", written: str = "") -> "Quantity":
        quantity = super().__new__(cls, si)
        quantity.unit, quantity.written = unit, written
        return quantity


def read(value: object) -> Reading:
    """Any real or complex value. A TOML number is a pure number."""
    if isinstance(value, bool) or not isinstance(value, str | int | float):
        raise Invalid("this must be a number with its unit", 'Write it in quotes, like "330 kV".')
    text = str(value).strip()
    for form, pattern in _FORMS.items():
        if match := pattern.fullmatch(text):
            first, second = match[1] or "0", re.sub(r"[j\s]", "", match[2])
            parts = tuple(Decimal(part) for part in (first, second) if part)
            if all(math.isfinite(float(part)) for part in parts):
                reading = Reading(text, form, parts, read_unit(match[3]), match[3])
                if cmath.isfinite(reading.si):
                    return reading
    raise Invalid(f'"{text}" is not a finite number with a unit', 'Write a number, then its unit, like "330 kV".')


def read_real(value: object, unit: str) -> Quantity:
    """A real value of the same kind as `unit`."""
    reading, wanted = read(value), read_unit(unit)
    example = f'"{reading.parts[0]} {unit}"'
    if reading.form != "real":
        raise Invalid(f'"{reading.text}" must be a real number', f"Write it like {example}.")
    if not reading.unit_text:
        raise Invalid(f"{reading.text} has no unit", f"Write the unit too, in quotes, like {example}.")
    if not reading.unit.measures_as(wanted):
        raise Invalid(
            f'"{reading.text}" has the wrong kind of unit', f"Use {unit}, or another unit of the same quantity."
        )
    same_unit = math.isclose(reading.unit.factor, wanted.factor)
    return Quantity(reading.si.real, unit, "" if same_unit else reading.text)
