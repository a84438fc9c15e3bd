"""Finds measurements that follow another convention, by trying which change makes them fit the design data."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from ehvreport.physics.constants import Array
from ehvreport.physics.many_snapshots import as_states, clock_angles
from ehvreport.physics.sequences import POSITIVE
from ehvreport.studies.identification.measurements import NODES, Measurements

_SAMPLE = 100
# A mismatch above this is more than wrong design data explain, and a change must cut it by this factor.
_SUSPECT, _CONVINCING = 0.04, 3.0
_INTO_THE_LINE = "Currents flow into the line at both ends: turn these by 180°."
_SAME_WIRES = "Nodes 7 to 12 are the same wires as nodes 1 to 6, in that order: renumber them at one end."


@dataclass(frozen=True)
class _Change:
    message: str
    remedy: str
    node: int
    U: Array
    current: Array


def require_phase_voltages(data: Measurements, nominal: Sequence[float]) -> None:
    ratios = np.abs(data.U).reshape(-1, 2, 2, 3).max(axis=-1) / (np.array(nominal) / np.sqrt(3))
    typical = np.median(ratios, axis=0)
    end, circuit = divmod(int(typical.argmax()), 2)
    ratio, phase = typical.max(), nominal[circuit] / np.sqrt(3) / 1e3
    found = f"they reach {ratio * phase:.4g} kV, and the line's nominal voltage to earth is {phase:.4g} kV"
    node = 6 * end + 3 * circuit
    if 1.35 < ratio < 2.2:
        kind = "line-to-line" if ratio > 1.65 else "line-to-line or peak"
        raise data.error(f"the voltages look like {kind} values: {found}", "Give rms voltages to earth.", node)
    if not 0.02 < ratio <= 1.35:
        raise data.error(f"the voltages do not fit the line: {found}", "Check the header's unit: V or kV.")


def require_convention(data: Measurements, T: Array, errors: float) -> None:
    """`T` is the design's chain matrix, and `errors` the most that the instruments put a phasor off by."""
    step = max(len(data.U) // _SAMPLE, 1)
    U, current = data.U[::step], data.current[::step]
    mismatch = _mismatch(T, U, current)
    if mismatch > max(_SUSPECT, 3 * errors):
        scored = [(_mismatch(T, change.U, change.current), change) for change in _changes(U, current)]
        least = min(score for score, _ in scored)
        # Of changes that serve about equally, the first listed is the likeliest.
        score, best = next(pair for pair in scored if pair[0] <= 1.05 * least)
        if score * _CONVINCING < mismatch:
            raise data.error(best.message, best.remedy, best.node)


def reversed_circuits(data: Measurements) -> list[int]:
    """Those whose voltages run A, C, B at both ends."""
    phases = data.U.reshape(-1, 2, 2, 3)
    is_reversed = np.abs(phases @ POSITIVE) > 2 * np.abs(phases @ POSITIVE.conj())
    return [k + 1 for k in range(2) if is_reversed[:, :, k].all(axis=1).mean() > 0.5]


def _mismatch(T: Array, U: Array, current: Array) -> float:
    sending, receiving = as_states(U, current)
    receiving = receiving * np.exp(1j * clock_angles(T, sending, receiving))[:, None]
    off, size = (np.linalg.norm(s.reshape(-1, 2, 6), axis=-1) for s in (sending - receiving @ T.T, sending))
    return float(np.median((off / np.maximum(size, 1e-9)).sum(axis=-1)))


def _changes(U: Array, current: Array) -> Iterator[_Change]:
    nodes = np.arange(NODES)
    flips = {"the far-end currents": nodes[6:], "the sending-end currents": nodes[:6], "all currents": nodes}
    flips |= {f"the currents of nodes {k + 1} to {k + 3}": nodes[k : k + 3] for k in (6, 9, 0, 3)}
    for what, chosen in flips.items():
        turned = np.where(np.isin(nodes, chosen), -current, current)
        yield _Change(f"{what} seem to have the opposite sign", _INTO_THE_LINE, chosen[0], U, turned)
    for k in nodes[::-1]:
        turned = np.where(nodes == k, -current, current)
        yield _Change(f"the current of node {k + 1} seems to have the opposite sign", _INTO_THE_LINE, k, U, turned)

    for what, order in _orders():
        for part, changed in (
            ("", (True, True)),
            ("the currents of ", (False, True)),
            ("the voltages of ", (True, False)),
        ):
            new_U, new_current = (z[:, order] if flag else z for z, flag in zip((U, current), changed, strict=True))
            first = int(np.flatnonzero(order != nodes)[0])
            yield _Change(f"phases seem swapped between the ends: {part}{what}", _SAME_WIRES, first, new_U, new_current)

    for factor, unit in ((1e3, "kA"), (1e-3, "mA")):
        yield _Change(
            f"the currents seem to be in {unit}",
            "Correct the header's unit, and give primary values.",
            0,
            U,
            current * factor,
        )
    yield _Change("the currents' angles seem to count lag as positive", "Turn their sign.", 0, U, current.conj())
    yield _Change("the angles seem to count lag as positive", "Turn their sign.", 0, U.conj(), current.conj())


def _orders() -> Iterator[tuple[str, Array]]:
    """Each possible slip in numbering one end: in words, and as the order of the nodes that undoes it."""
    for start in (6, 0):
        slips: dict[str, dict[int, int]] = {
            f"nodes {start + i + 1} and {start + j + 1}": {i: j, j: i} for i, j in combinations(range(6), 2)
        }
        for i, j in combinations(range(3), 2):
            both = f"nodes {start + i + 1} and {start + j + 1}, and {start + i + 4} and {start + j + 4}"
            slips[both] = {i: j, j: i, i + 3: j + 3, j + 3: i + 3}
        slips[f"the two circuits, nodes {start + 1} to {start + 6}"] = {i: (i + 3) % 6 for i in range(6)}
        for turn in (1, 2):
            for wires in (range(3), range(3, 6), range(6)):
                name = f"nodes {start + wires[0] + 1} to {start + wires[-1] + 1}, moved round by {turn}"
                slips[name] = {i: i - i % 3 + (i + turn) % 3 for i in wires}
        for what, moves in slips.items():
            order = np.arange(NODES)
            order[[start + i for i in moves]] = [start + j for j in moves.values()]
            yield what, order
