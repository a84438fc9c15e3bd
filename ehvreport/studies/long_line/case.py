from collections.abc import Iterator, Mapping
from typing import Annotated, Literal

from ehvreport.spec.case import Case
from ehvreport.spec.fields import Caption, Count, Factor, Model, RouteLength, Voltage, key, quantity
from ehvreport.spec.limits import MOST_LENGTHS
from ehvreport.spec.line import Line, Site
from ehvreport.spec.placement import lacks_geometry
from ehvreport.spec.problems import Invalid, KeyPath


class Load(Model):
    voltage: Voltage | None = key("Voltage at the receiving end. Default: the nominal one.", None)
    power: Annotated[float, quantity("MW", "any", usual=(0.3, 50000))] = key(
        "Active power taken by the load, over all circuits."
    )
    reactive_power: Annotated[float, quantity("Mvar", "any", usual=(0.1, 50000))] = key(
        "Positive for a lagging load.", "0 Mvar"
    )


class LongLineCase(Case):
    """Equivalent circuits of a long line."""

    study: Literal["long_line"] = key("The kind of calculation.")
    line: Caption = key("The name of a [line.NAME] table.")
    lengths: tuple[RouteLength, ...] = key(
        "The first is worked in full; all are tabulated.", min_length=1, max_length=MOST_LENGTHS
    )
    circuits: Count = key("Identical circuits in parallel.", 1, le=20)
    voltage_factor: Factor = key("Mean operating voltage over the nominal one.", 1, le=2)
    current_density: Annotated[float, quantity("A/mm2", usual=(0.3, 5))] = key("Economic current density.", "1 A/mm2")
    load: Load | None = key("The load at the receiving end.", None)
    voltage_limit: Voltage | None = key("With `load`: the highest voltage allowed anywhere on the line.", None)
    parameters: Literal["handbook", "carson"] = key("Where r0, x0 and b0 come from.", "handbook")

    def line_names(self) -> Mapping[KeyPath, str]:
        return {("line",): self.line}

    def operating_voltages(self) -> Mapping[KeyPath, tuple[str, float | None]]:
        load = self.load.voltage if self.load else None
        return {("load", "voltage"): (self.line, load), ("voltage_limit",): (self.line, self.voltage_limit)}

    def faults(self, lines: Mapping[str, Line], site: Site) -> Iterator[Invalid]:
        line = lines[self.line]
        if line.voltage is None:
            yield Invalid(f'line "{self.line}" has no voltage', 'Add a key like voltage = "330 kV" to it.', ("line",))
        if self.parameters == "carson":
            yield from lacks_geometry(self.line, line, ("parameters",), three_phase=True)
        elif not line.per_km and len(line.positions()) != 3:
            yield Invalid(f'line "{self.line}" is a single wire', "Name a three-phase line.", ("line",))
        if self.voltage_limit and not self.load:
            yield Invalid("a voltage limit needs a load", "Add `load`, or remove this key.", ("voltage_limit",))
