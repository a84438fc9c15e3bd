from collections.abc import Iterable, Iterator, Mapping
from itertools import combinations
from typing import Literal

from ehvreport.spec.case import Case
from ehvreport.spec.fields import key
from ehvreport.spec.limits import MOST_WIRES
from ehvreport.spec.line import Line, Site
from ehvreport.spec.placement import Placed, PlacedOrName, corridor_faults
from ehvreport.spec.problems import Invalid, KeyPath


class LineConstantsCase(Case):
    """Phase matrices and sequence values from the tower's geometry."""

    study: Literal["line_constants"] = key("The kind of calculation.")
    lines: tuple[PlacedOrName, ...] = key("Each is a name, or { line, offset }.", min_length=1, max_length=MOST_WIRES)
    earth_model: Literal["carson", "deri", "simple"] = key("How the earth carries the return current.", "carson")

    def line_names(self) -> Mapping[KeyPath, str]:
        return {("lines", i, "line"): placed.line for i, placed in enumerate(self.lines)}

    def neighbours(self) -> Iterable[tuple[Placed, Placed]]:
        return combinations(self.lines, 2)

    def faults(self, lines: Mapping[str, Line], site: Site) -> Iterator[Invalid]:
        return corridor_faults(self.lines, lines, "lines")
