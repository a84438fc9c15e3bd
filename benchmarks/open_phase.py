"""4 schemes × 3 phases × 500 lengths, beside an OpenDSS ladder of 12 sections. Run: python -m benchmarks.open_phase"""

import numpy as np

from benchmarks.timing import best_of
from ehvreport.physics.constants import Array
from ehvreport.physics.nodal import Node
from ehvreport.physics.open_phase import Circuit, Reactor, Transposition
from ehvreport.physics.sequences import POSITIVE
from ehvreport.physics.wires import phase_matrices
from tests.support import opendss
from tests.support.towers import FLAT_750KV, as_wires

LENGTHS = np.linspace(50e3, 220e3, 500)
LEGS = (787e3**2 / 330e6 * (1j + 1 / 300), 300 * (1j + 1 / 300))
SCHEMES = [*map(Transposition.equal, (1, 2, 3)), Transposition(is_ideal=True)]
SAMPLE = [(sections, k, phase) for sections in (1, 2, 3) for k in range(0, 500, 100) for phase in range(3)]


def sweep() -> Array:
    Z, C = phase_matrices(as_wires(FLAT_750KV), range(3), [], 50, 100)
    source, reactors = Node.behind(np.zeros((3, 3)), 787e3 / np.sqrt(3) * POSITIVE), [Reactor(0, *LEGS)]
    return np.array(
        [Circuit(Z, 100j * np.pi * C, LENGTHS, s, reactors, source, source).open_voltage() for s in SCHEMES]
    )


def peer() -> list[float]:
    return [
        opendss.open_phase_ladder(FLAT_750KV, LENGTHS[k], [i * sections // 12 for i in range(12)], [(0, *LEGS)], phase)
        for sections, k, phase in SAMPLE
    ]


def main() -> None:
    voltages = sweep()
    difference = max(abs(voltages[s - 1, k, p] / other - 1) for (s, k, p), other in zip(SAMPLE, peer(), strict=True))
    ours, theirs = np.array(best_of(7, sweep, peer)) / (voltages.size, len(SAMPLE))
    print(f"a point: ehvreport {ours * 1e6:.1f} µs, OpenDSS {theirs * 1e6:.0f} µs")
    print(f"{theirs / ours:.0f} times as fast (target 100)")
    print(f"largest difference on the peer's {len(SAMPLE)} points: {difference:.2%}")


if __name__ == "__main__":
    main()
