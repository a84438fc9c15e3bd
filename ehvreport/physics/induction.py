"""A dead line under the voltages and currents of live ones, solved exactly on each uniform stretch."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from ehvreport.physics.chain import apply, exact_line, fastest_wave
from ehvreport.physics.constants import Array
from ehvreport.physics.nodal import Node, Section, solve

# A chain matrix grows as e^|γl|, so a very lossy stretch is cut up before that costs digits.
_LONGEST_ANGLE = 4.0
_MOST_CUTS = 100
_SAMPLES, _FEWEST_SAMPLES = 2000, 40


@dataclass(frozen=True)
class Stretch:
    """dU/dx = −Z·I − emf and dI/dx = −Y·U − drawn. Leading axes of the last two are separate sets of sources."""

    start: float
    end: float
    Z: Array
    Y: Array
    emf: Array
    drawn: Array

    @property
    def steady(self) -> Array:
        return -np.concatenate([apply(np.linalg.inv(self.Y), self.drawn), apply(np.linalg.inv(self.Z), self.emf)], -1)


@dataclass(frozen=True)
class Induced:
    """The profile at `places`, and the voltages and currents to earth at the earthing points, in the order given."""

    places: Array
    profile: Array
    earthing_voltage: Array
    earthing_current: Array


def electrode(resistance: float, wires: int, *, common: bool) -> Array:
    return resistance * (np.ones((wires, wires)) if common else np.eye(wires))


def solve_dead_line(stretches: Sequence[Stretch], earthing: Mapping[float, Array]) -> Induced:
    """`earthing` gives the resistance matrix at each earthing point. The ends are open unless earthed."""
    wires, length = len(stretches[0].Z), stretches[-1].end
    pieces = [(part, a, b) for part in stretches for a, b in pairwise(_cuts(part, earthing))]
    places = [0.0, *(end for _, _, end in pieces)]
    sections = [Section(exact_line(part.Z, part.Y, b - a), part.steady) for part, a, b in pieces]
    solution = solve(sections, [Node.behind(earthing[at]) if at in earthing else Node.open(wires) for at in places])

    grids, profiles = [np.zeros(1)], [solution.voltages[..., :1, :]]
    for k, (part, a, b) in enumerate(pieces):
        grids.append(np.linspace(a, b, max(math.ceil(_SAMPLES * (b - a) / length), _FEWEST_SAMPLES) + 1)[1:])
        chains, steady = exact_line(part.Z, part.Y, b - grids[-1])[:, :wires], part.steady[..., None, :]
        profiles.append(steady[..., :wires] + apply(chains, solution.ends[..., k : k + 1, :] - steady))
    points = [places.index(at) for at in earthing]
    at_points = solution.voltages[..., points, :], solution.currents[..., points, :]
    return Induced(np.concatenate(grids), np.concatenate(profiles, axis=-2), *at_points)


def _cuts(part: Stretch, earthing: Mapping[float, Array]) -> list[float]:
    count = math.ceil(fastest_wave(part.Z, part.Y) * (part.end - part.start) / _LONGEST_ANGLE)
    if count > _MOST_CUTS:
        raise OverflowError("the wires are too lossy for their length")
    even = np.linspace(part.start, part.end, count + 1).tolist()
    return sorted({*even, *(at for at in earthing if part.start < at < part.end)})


def headroom(fixed: Array, scaled: Array, limit: float) -> float | None:
    """The k at which |fixed + k·scaled| first reaches the limit anywhere, as k rises from 0.

    None if it is past the limit from the start, and infinite if it never gets there.
    """
    if np.abs(fixed).max() > limit:
        return None
    moves = np.abs(scaled) > 1e-12
    a, b = np.abs(scaled[moves]) ** 2, (fixed * scaled.conj()).real[moves]
    return float(((np.sqrt(b**2 + a * (limit**2 - np.abs(fixed[moves]) ** 2)) - b) / a).min(initial=math.inf))
