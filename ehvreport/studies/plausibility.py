"""Warnings for inputs that are legal but unlike any overhead line: most are slips of a unit or a finger."""

import math
from collections.abc import Iterator
from itertools import combinations

from ehvreport.sheet.expr import Value
from ehvreport.sheet.text import COMMON, Phrase, Text
from ehvreport.sheet.units import unit
from ehvreport.spec.case import Case
from ehvreport.spec.conductor import Conductor
from ehvreport.spec.line import Line, PerKm
from ehvreport.spec.problems import dotted
from ehvreport.spec.spec import Spec

_LIGHT = 299_792_458.0
# Metres for each volt. Even compact lines keep more than this between phases, and to the ground above 3 m.
_PHASE_CLEARANCE, _GROUND_CLEARANCE = 7e-6, 4e-6
# Over the whole cross-section, in ohm·m: from solid copper to stranded steel, with room to spare.
_RESISTIVITY = (1.5e-8, 1.5e-6)
_THICKEST = 0.1


def doubts(case: Case, spec: Spec) -> Iterator[Text]:
    yield from _outside("site.frequency", spec.site.frequency, 15, 400, "Hz")
    yield from _outside("site.earth_resistivity", spec.site.earth_resistivity, 0.1, 1e5, "ohm*m")
    for name in dict.fromkeys(case.line_names().values()):
        yield from _line_doubts(f"line.{name}", spec.lines[name], spec.site.frequency)
    for key, (name, voltage) in case.operating_voltages().items():
        if voltage and (nominal := spec.lines[name].voltage):
            yield from _outside(dotted(key), voltage, 0.7 * nominal / 1e3, 1.3 * nominal / 1e3, "kV")


def _outside(key: str, value: float, low: float, high: float, name: str, text: str = "unusual") -> Iterator[Text]:
    """`low` and `high` are in the unit."""
    size = unit(name).factor
    if not low <= round(value / size, 12) <= high:
        ends: dict[str, Phrase] = {end: Value(at * size, name, digits=2) for end, at in (("low", low), ("high", high))}
        yield COMMON(f"doubts.{text}", key=key, value=Value(float(value), name), **ends)


def _line_doubts(key: str, line: Line, frequency: float) -> Iterator[Text]:
    if line.voltage:
        yield from _outside(f"{key}.voltage", line.voltage, 1, 1500, "kV")
    for loss in line.corona_loss[-1:] if line.corona_loss else ():
        yield from _outside(f"{key}.corona_loss", loss, 0, 500, "kW/km")
    if line.per_km:
        yield from _per_km_doubts(f"{key}.per_km", line.per_km, frequency)
    if not line.conductor or not line.positions():
        return
    yield from _conductor_doubts(f"{key}.conductor", line.conductor)
    for i, wire in enumerate(line.shield_wires):
        yield from _conductor_doubts(f"{key}.shield_wires[{i}].conductor", wire.conductor)
    if line.bundle.spacing and line.bundle.count > 1:
        yield from _outside(f"{key}.bundle.spacing", line.bundle.spacing, 0.1, 1.5, "m")
    phases = line.hung_phases()
    gaps = [a.distance_to(b) - a.reach - b.reach for a, b in combinations(phases, 2)]
    if gaps and line.voltage and min(gaps) < _PHASE_CLEARANCE * line.voltage:
        gap, least = (Value(metres, "m", digits=2) for metres in (min(gaps), _PHASE_CLEARANCE * line.voltage))
        yield COMMON("doubts.close", key=key, gap=gap, least=least, voltage=Value(float(line.voltage), "kV"))
    elif gaps:
        yield from _outside(key, min(gaps), 0, 60, "m", "apart")
    if line.voltage and (not line.layout or line.layout.height):
        lowest = min(wire.height for wire in phases) - line.sag
        yield from _outside(key, lowest, 3 + _GROUND_CLEARANCE * line.voltage, 400, "m", "height")


def _conductor_doubts(key: str, conductor: Conductor) -> Iterator[Text]:
    thickness = list(_outside(f"{key}.diameter", conductor.diameter, 1.5, _THICKEST * 1e3, "mm", "diameter"))
    yield from thickness
    section = math.pi * conductor.radius**2
    if conductor.resistance:
        low, high = (0.003, 20) if thickness else (resistivity / section * 1e3 for resistivity in _RESISTIVITY)
        yield from _outside(f"{key}.resistance", conductor.resistance, low, high, "ohm/km", "resistance")
    if conductor.area and not thickness:
        yield from _outside(f"{key}.area", conductor.area, 0.15e6 * section, 1e6 * section, "mm2", "resistance")
    if conductor.gmr and not thickness:
        yield from _outside(
            f"{key}.gmr", conductor.gmr, 10 * conductor.radius, 1001 * conductor.radius, "mm", "resistance"
        )


def _per_km_doubts(key: str, per_km: PerKm, frequency: float) -> Iterator[Text]:
    scale = frequency / 50
    found = [
        *(_outside(f"{key}.r", per_km.r, 0.003, 3, "ohm/km") if per_km.r else ()),
        *_outside(f"{key}.x", per_km.x, 0.13 * scale, 0.6 * scale, "ohm/km"),
        *_outside(f"{key}.b", per_km.b, 2 * scale, 9 * scale, "uS/km"),
        *_outside(f"{key}.g", per_km.g, 0, 1, "uS/km"),
    ]
    speed = 2 * math.pi * frequency / math.sqrt(per_km.x * per_km.b) / _LIGHT
    yield from found or ([COMMON("doubts.speed", key=key, times=Value(speed, digits=3))] if speed > 1.03 else [])
