"""A transposed three-phase line with shunt reactors and one phase open.

Results have the length's and the reactors' batch axes, then one over the phase that is open: A, B, C.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import reduce
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike

from ehvreport.physics.chain import exact_line, shunt
from ehvreport.physics.constants import Array
from ehvreport.physics.nodal import Node, Section, solve, solve_ends
from ehvreport.physics.sequences import balanced, positive_and_zero
from ehvreport.physics.wires import block

_EACH_PHASE = np.eye(3, dtype=bool)


@dataclass(frozen=True)
class Reactor:
    """A star of three legs over a fourth in the neutral. `at` is a share of the line's length."""

    at: float
    phase_leg: Array | complex
    neutral_leg: Array | complex

    @property
    def admittance(self) -> Array:
        return balanced(1 / self.phase_leg, 1 / (self.phase_leg + 3 * self.neutral_leg))

    @property
    def neutral_share(self) -> Array:
        """The star point's voltage over the sum of the phases' voltages."""
        return np.asarray(self.neutral_leg / (self.phase_leg + 3 * self.neutral_leg))


@dataclass(frozen=True)
class Transposition:
    """The sections' shares of the length. In section k, phase p hangs at position (p + k) mod 3."""

    shares: tuple[float, ...] = (1.0,)
    is_ideal: bool = False

    @staticmethod
    def equal(sections: int) -> "Transposition":
        return Transposition((1 / sections,) * sections)

    @property
    def edges(self) -> list[float]:
        return [0.0, *np.cumsum(self.shares[:-1]).tolist(), 1.0]

    def in_section(self, matrix: Array, k: int) -> Array:
        """A matrix over the positions, put in the order of the phases."""
        return balanced(*positive_and_zero(matrix)) if self.is_ideal else block(matrix, [(p + k) % 3 for p in range(3)])


@dataclass(frozen=True)
class Circuit:
    """`Z` and `Y` are per length, over the positions. With no `receiving` source, that end is open."""

    Z: Array
    Y: Array
    length: Array | float
    transposition: Transposition
    reactors: Sequence[Reactor]
    sending: Node
    receiving: Node | None

    def _ends(self) -> tuple[Node, Node]:
        return self.sending.opened(_EACH_PHASE), (self.receiving or Node.open(3)).opened(_EACH_PHASE)

    def _pieces(self, *cuts: float) -> Iterator[tuple[float, float, Array, Array]]:
        edges = self.transposition.edges
        for start, end in pairwise(sorted({*edges, *cuts, *(reactor.at for reactor in self.reactors)})):
            k = int(np.searchsorted(edges, start, side="right")) - 1
            yield start, end, self.transposition.in_section(self.Z, k), self.transposition.in_section(self.Y, k)

    def _links(self, *cuts: float) -> list[tuple[float, Array]]:
        """The chain matrices in order, each with the share at which it ends."""
        links = [(end, 0, exact_line(Z, Y, (end - start) * self.length)) for start, end, Z, Y in self._pieces(*cuts)]
        links += [(reactor.at, 1, shunt(reactor.admittance)) for reactor in self.reactors]
        return [(at, T) for at, _, T in sorted(links, key=lambda link: link[:2])]

    def chain(self) -> Array:
        return _product([T for _, T in self._links()])

    def open_voltage(self, samples: int = 24) -> Array:
        """The largest magnitude along the open phase."""
        return np.asarray(np.abs(self.profile(samples)[1]).max(axis=-1))

    def profile(self, samples: int) -> tuple[Array, Array]:
        """Shares of the length, and along the last axis the open phase's voltage at each."""
        state = solve_ends([Section(self.chain()[..., None, :, :])], self._ends())[..., 0, :].swapaxes(-1, -2)
        shares, voltages = [np.ones(1)], [np.einsum("...pp->...p", state[..., :3, :])[..., None]]
        for start, end, Z, Y in reversed(list(self._pieces())):
            for reactor in self.reactors:
                state = shunt(reactor.admittance) @ state if reactor.at == end else state
            back = np.linspace(0, end - start, math.ceil(samples * (end - start)) + 1)[1:]
            T = exact_line(Z, Y, np.multiply.outer(self.length, back))
            shares.append(end - back)
            voltages.append((T[..., :3, :].swapaxes(-2, -3) @ state.swapaxes(-1, -2)[..., None])[..., 0])
            state = T[..., -1, :, :] @ state
        return np.concatenate(shares)[::-1], np.concatenate(voltages, axis=-1)[..., ::-1]

    def _cut_at(self, at: float) -> list[Section]:
        links = self._links(at)
        halves = [T for end, T in links if end <= at], [T for end, T in links if end > at]
        return [Section(T[..., None, :, :]) for T in np.broadcast_arrays(*map(_product, halves))]

    def arc_current(self, at: float) -> Array:
        """The current of a bolted fault from the open phase to earth, at that share of the length."""
        sending, receiving = self._ends()
        fault = Node.behind(np.zeros((3, 3))).opened(~_EACH_PHASE)
        currents = solve(self._cut_at(at), [sending, fault, receiving]).currents[..., 1, :]
        return np.asarray(np.abs(np.einsum("...pp->...p", currents)))

    def neutral_voltage(self, reactor: Reactor) -> Array:
        """Across a group's fourth leg, once the arc is out."""
        sending, receiving = self._ends()
        voltages = solve(self._cut_at(reactor.at), [sending, Node.open(3), receiving]).voltages[..., 1, :]
        return np.asarray(np.abs(reactor.neutral_share[..., None] * voltages.sum(axis=-1)))


def _product(chains: Sequence[ArrayLike]) -> Array:
    return np.asarray(reduce(np.matmul, chains) if chains else np.eye(6))
