"""Reads a unit as a spec writes it."""

import re
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

from ehvreport.sheet import units
from ehvreport.sheet.units import Dimension
from ehvreport.spec.problems import Invalid

_BASES = {"[length]": units.METRE, "[time]": units.SECOND, "[voltage]": units.VOLT, "[current]": units.AMPERE}
_SPELLINGS = str.maketrans({"·": "*", "⋅": "*", "²": "2", "³": "3", "^": "", "°": "deg", "\u2126": "Ω"})
_PLAIN = re.compile(r"(?:1|[^\W\d_]+[23]?)(?:[*/](?:[^\W\d_]+[23]?|\([^\W\d_]+[23]?(?:\*[^\W\d_]+[23]?)*\))){0,4}")


@dataclass(frozen=True)
class WrittenUnit:
    """An angle and a ratio are both pure numbers, but neither may stand for the other."""

    factor: float
    dimension: Dimension
    is_angle: bool = False

    def measures_as(self, other: "WrittenUnit") -> bool:
        return (self.dimension, self.is_angle) == (other.dimension, other.is_angle)


@cache
def read_unit(text: str) -> WrittenUnit:
    name = re.sub(r"\s*([*/])\s*", r"\1", text.replace("**", "").translate(_SPELLINGS).strip())
    try:
        # The reports' own spellings need no pint, whose import would double the time of a check.
        known = units.unit(name)
    except KeyError:
        return _read_with_pint(name, text)
    return WrittenUnit(known.factor, known.dimension, name in ("deg", "rad"))


def _read_with_pint(name: str, text: str) -> WrittenUnit:
    import pint

    unknown = Invalid(f'"{text}" is not a known unit', "Use a unit such as kV, km, mm, ohm/km, uS/km, MW or deg.")
    if not _PLAIN.fullmatch(name):
        raise unknown
    try:
        one = _registry().Quantity(1.0, re.sub(r"([23])", r"**\1", name)).to_root_units()
    except (pint.PintError, ValueError) as error:
        raise unknown from error
    dimension = units.PURE
    for base, power in one.dimensionality.items():
        dimension *= _BASES.get(base, units.PURE) ** int(power)
    return WrittenUnit(float(one.magnitude), dimension, dict(one.dimensionality) == {"[angle]": 1})


@cache
def _registry() -> Any:
    import pint

    return pint.UnitRegistry(Path(__file__).with_name("units.txt"))
