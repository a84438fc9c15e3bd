"""Single wires in a cross-section, and what makes their places impossible."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import combinations

from ehvreport.spec.conductor import Conductor
from ehvreport.spec.problems import Invalid, KeyPath


@dataclass(frozen=True)
class Hung:
    """A phase or a shield wire. `name` is for messages, and `key` is the input that places it."""

    name: str
    key: KeyPath
    x: float
    height: float
    sag: float
    conductor: Conductor
    count: int = 1
    circle: float = 0.0

    @property
    def reach(self) -> float:
        """From the bundle's centre to its outermost metal."""
        return self.circle + self.conductor.radius

    def distance_to(self, other: "Hung") -> float:
        """The least between centres anywhere in the span, where unequal sags may bring two wires together."""
        at_tower, at_middle = self.height - other.height, (self.height - self.sag) - (other.height - other.sag)
        return math.hypot(self.x - other.x, min(abs(at_tower), abs(at_middle)) if at_tower * at_middle > 0 else 0)


def grounded(wires: Iterable[Hung]) -> Iterator[Invalid]:
    for wire in wires:
        if wire.height - wire.sag <= wire.reach:
            message = f"{wire.name} is at or below the ground: it hangs at {wire.height:g} m and sags {wire.sag:g} m"
            yield Invalid(
                message, "Give the height at the tower, and check the sag, the sizes and the units.", wire.key
            )


def touching(pairs: Iterable[tuple[Hung, Hung]]) -> Iterator[Invalid]:
    for one, other in pairs:
        if one.distance_to(other) <= one.reach + other.reach:
            remedy = "Check their positions, offsets and sags, the bundles' spacing, the diameters, and the units."
            yield Invalid(f"{one.name} and {other.name} touch or coincide", remedy, other.key)


def any_touching(wires: Iterable[Hung]) -> Iterator[Invalid]:
    return touching(combinations(wires, 2))
