import math
import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from itertools import combinations
from typing import Annotated, Literal

from pydantic import BeforeValidator

from ehvreport.spec.case import Case
from ehvreport.spec.fields import Angle, Model, RoutePosition, key, on_route, quantity
from ehvreport.spec.geometry import Hung
from ehvreport.spec.limits import MOST_EARTHING_POINTS, MOST_WIRES
from ehvreport.spec.line import PHASES, Line, Site
from ehvreport.spec.placement import Placed, clash, lacks_geometry, table_from_name, too_many_wires
from ehvreport.spec.problems import Invalid, KeyPath
from ehvreport.spec.spelling import folded


def _phase_letters(value: object) -> str:
    written = "".join(map(str, value)) if isinstance(value, list) else str(value)
    letters = folded(written)
    if not letters or not set(letters) <= set(PHASES) or len(set(letters)) < len(letters):
        raise Invalid(f'"{written}" does not name phases', 'Write each of A, B and C at most once, like "AB".')
    return letters


def _no_power_factor(value: object) -> object:
    if re.fullmatch(r"0[.,]\d+", str(value).strip()):
        angle = math.degrees(math.acos(float(str(value).replace(",", "."))))
        remedy = f'Write the angle with its unit. If this is a power factor, that is "{angle:.1f} deg".'
        raise Invalid(f"{value} has no unit, so it is ambiguous", remedy)
    return value


class Part(Placed):
    phases: Annotated[str, BeforeValidator(_phase_letters)] | None = key('Some of them, like "AB". Default: all.', None)

    def indices(self, line: Line) -> list[int]:
        return [PHASES.index(letter) for letter in self.phases or PHASES[: len(line.positions())]]

    def phases_of(self, line: Line) -> list[Hung]:
        return [line.hung_phases()[i] for i in self.indices(line)]

    def run(self, length: float) -> tuple[float, float]:
        return 0.0, length

    def runs_beside(self, other: "Part", length: float) -> bool:
        starts, ends = zip(self.run(length), other.run(length), strict=True)
        return bool(max(starts) < min(ends))


class Live(Part):
    voltage: Annotated[float, quantity("kV", "not negative")] | None = key("Default: the nominal one.", None)
    current: Annotated[float, quantity("A", "not negative", usual=(10, 1e5))] = key(
        "Current of a phase, toward rising km."
    )
    angle: Angle = key("Angle of phase A's voltage. B is 120° behind it.", "0 deg")
    current_lag: Annotated[Angle, BeforeValidator(_no_power_factor)] = key(
        "The angle by which the current lags the voltage.", "0 deg"
    )
    start: RoutePosition | None = key("Where the parallel run begins. Default: 0 km.", None, alias="from")
    end: Annotated[float, quantity("km", "not negative", usual=(0.05, 6500))] | None = key(
        "Where it ends. Default: the dead line's end.", None, alias="to"
    )
    skew: Annotated[float, quantity("deg", "any", most="180 deg")] = key("Angle between the routes.", "0 deg")

    def run(self, length: float) -> tuple[float, float]:
        return on_route(self.start or 0.0, length), on_route(length if self.end is None else self.end, length)


class Earthing(Model):
    at: RoutePosition = key("Distance from the dead line's start.")
    resistance: Annotated[float, quantity("ohm", "not negative", usual=(0.01, 5000))] = key(
        "Resistance of the electrode."
    )
    electrode: Literal["common", "separate"] = key("One for all the dead wires, or one for each.", "common")


@dataclass(frozen=True)
class _Present:
    """The dead line or a live one, for the checks of geometry."""

    part: Part
    phases: list[Hung]
    shields: list[Hung]


class InducedVoltageCase(Case):
    """Voltage and current induced on a dead line beside live ones."""

    study: Literal["induced_voltage"] = key("The kind of calculation.")
    length: Annotated[float, quantity("km", most="20000 km", usual=(0.05, 6500))] = key("Length of the dead line.")
    limit: Annotated[float, quantity("V", usual=(1, 2000))] = key(
        "The highest voltage to earth at which work is allowed.", "25 V"
    )
    dead: Annotated[Part, BeforeValidator(table_from_name, json_schema_input_type=str | Part)] = key(
        "The line that is worked on: a name, or { line, offset, phases }."
    )
    live: tuple[Live, ...] = key("The lines beside it: [{ line, current }].", min_length=1, max_length=MOST_WIRES)
    earthing: tuple[Earthing, ...] = key("The earthing points. Default: none.", (), max_length=MOST_EARTHING_POINTS)

    def parts(self) -> dict[KeyPath, Part]:
        return {("dead",): self.dead} | {("live", i): live for i, live in enumerate(self.live)}

    def line_names(self) -> Mapping[KeyPath, str]:
        return {(*where, "line"): part.line for where, part in self.parts().items()}

    def operating_voltages(self) -> Mapping[KeyPath, tuple[str, float | None]]:
        return {("live", i, "voltage"): (live.line, live.voltage) for i, live in enumerate(self.live)}

    def neighbours(self) -> Iterable[tuple[Placed, Placed]]:
        return [(a, b) for a, b in combinations(self.parts().values(), 2) if a.runs_beside(b, self.length)]

    def faults(self, lines: Mapping[str, Line], site: Site) -> Iterator[Invalid]:
        yield from self._earthing_faults()
        faults = [fault for where, part in self.parts().items() for fault in self._part_faults(where, part, lines)]
        yield from faults or self._geometry_faults(lines)

    def _off_the_line(self, what: str, at: float, where: KeyPath) -> Iterator[Invalid]:
        if on_route(at, self.length) > self.length:
            message = f"{what} at {at / 1e3:g} km is off the dead line"
            yield Invalid(message, f"Give a distance from 0 to {self.length / 1e3:g} km.", where)

    def _earthing_faults(self) -> Iterator[Invalid]:
        places = [on_route(point.at, self.length) for point in self.earthing]
        for i, at in enumerate(places):
            yield from self._off_the_line("the earthing point", at, ("earthing", i, "at"))
            if at in places[:i]:
                remedy = "Give one point, with the resistance of the two in parallel."
                yield Invalid(f"two earthing points stand at {at / 1e3:g} km", remedy, ("earthing", i, "at"))

    def _part_faults(self, where: KeyPath, part: Part, lines: Mapping[str, Line]) -> Iterator[Invalid]:
        line = lines[part.line]
        yield from lacks_geometry(part.line, line, where, three_phase=part.phases not in (None, "A"))
        if isinstance(part, Live):
            if part.voltage is None and line.voltage is None:
                yield Invalid(f'live line "{part.line}" has no voltage', 'Add a key like voltage = "220 kV".', where)
            start, end = part.run(self.length)
            yield from self._off_the_line("the parallel run's end", end, (*where, "to"))
            if start >= end:
                message = f"the parallel run from {start / 1e3:g} to {end / 1e3:g} km is empty"
                yield Invalid(message, "Make `from` less than `to`, within the dead line.", (*where, "from"))

    def _geometry_faults(self, lines: Mapping[str, Line]) -> Iterator[Invalid]:
        present = []
        for where, part in self.parts().items():
            line = lines[part.line]
            phases, shields = (part.shifted(wires, where) for wires in (part.phases_of(line), line.hung_shields()))
            present.append(_Present(part, phases, shields))
        if excess := list(too_many_wires(sum(len(p.phases) + len(p.shields) for p in present), ("live",))):
            yield from excess
            return
        for one, other in combinations(present, 2):
            if not one.part.runs_beside(other.part, self.length):
                continue
            if (one.part.line, one.part.offset) != (other.part.line, other.part.offset):
                yield from clash([*one.phases, *one.shields], [*other.phases, *other.shields])
            elif twice := [wire for wire in other.phases if wire.name in {wire.name for wire in one.phases}]:
                remedy = "Give one of the two lines an `offset`, or share the wires out with `phases`."
                yield Invalid(f"{twice[0].name} stands twice in the same place", remedy, twice[0].key)
