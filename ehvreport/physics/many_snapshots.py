"""Fits the exact distributed line to many two-end snapshots, by generalised least squares.

Both sides of [U; I]_sending = T·[U; I]_receiving are measured, so each snapshot's residual is weighed by its own
covariance, and the derivatives are taken at the adjusted phasors (the Gauss–Helmert model). Each clock angle is
eliminated within its snapshot, which keeps the time linear in their number.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy.special import chdtri

from ehvreport.physics.chain import exact_line
from ehvreport.physics.constants import Array
from ehvreport.physics.wires import Wires, diagonal, phase_matrices

# The unknowns: what each circuit's wires add to their design R and X, ln(ρ/ρ_design), and C/C_design − 1.
UNKNOWNS = 6
_PROBES = np.array([1e-7, 1e-7, 1e-7, 1e-7, 1e-3, 1e-4])
# Spreads far beyond any real deviation. They keep an unknown that the data do not see from wandering off.
_SPREADS = np.array([1e-2, 1e-2, 1e-2, 1e-2, 5.0, 10.0])
_LONGEST_STEPS = np.array([5e-4, 5e-4, 5e-4, 5e-4, 1.5, 0.3])
_CHUNK = 1000
_MOST_ITERATIONS = 40
_FALSE_ALARM = 0.01
_LEAST_ERROR = 1e-7


@dataclass(frozen=True)
class LineModel:
    """The first six wires are the phases; the others are at earth potential."""

    wires: Wires
    continuous: Sequence[int]
    frequency: float
    resistivity: float
    length: float

    def matrices(self, unknowns: Array) -> tuple[Array, Array]:
        resistivity = self.resistivity * np.exp(unknowns[..., 4])
        Z, C = phase_matrices(self.wires, range(6), self.continuous, self.frequency, resistivity)
        added = np.repeat(unknowns[..., 0:4:2] + 1j * unknowns[..., 1:4:2], 3, axis=-1)
        return Z + diagonal(added), C * (1 + unknowns[..., 5, None, None])

    def chain(self, unknowns: Array) -> Array:
        Z, C = self.matrices(unknowns)
        return exact_line(Z, 2j * np.pi * self.frequency * C, self.length)


@dataclass(frozen=True)
class Fit:
    """`misfit` is each snapshot's χ² over its degrees of freedom, and `overall` that of all the kept ones."""

    unknowns: Array
    covariance: Array
    clocks: Array
    misfit: Array
    kept: Array
    threshold: float
    overall: float
    converged: bool

    def estimate(self, quantity: Callable[[Array], Array]) -> tuple[Array, Array]:
        """A function of the unknowns, and the half-width of its 95 % interval, for each part of a complex one."""
        slopes = derivatives(quantity, self.unknowns)

        def spread(part: Array) -> Array:
            return np.asarray(1.96 * np.sqrt(np.einsum("a...,ab,b...->...", part, self.covariance, part)))

        half = spread(slopes.real) + 1j * spread(slopes.imag) if np.iscomplexobj(slopes) else spread(slopes)
        return quantity(self.unknowns), half


def derivatives(function: Callable[[Array], Array], unknowns: Array) -> Array:
    """By each unknown, along the first axis."""
    change = function(unknowns + np.diag(_PROBES)) - function(unknowns - np.diag(_PROBES))
    return np.asarray((change.T / (2 * _PROBES)).T)


def as_states(U: Array, current: Array) -> tuple[Array, Array]:
    """[U; I] at the sending and at the receiving end, with both currents toward the latter."""
    return np.concatenate([U[..., :6], current[..., :6]], -1), np.concatenate([U[..., 6:], -current[..., 6:]], -1)


def clock_angles(T: Array, sending: Array, receiving: Array) -> Array:
    """By how much the far phasors must turn, for their voltages to meet those that T gives from the near ones."""
    expected = sending @ np.linalg.inv(T).T
    return np.asarray(np.angle((expected[..., :6] * receiving[..., :6].conj()).sum(axis=-1)))


def _real(values: Array, axis: int) -> Array:
    return np.concatenate([values.real, values.imag], axis=axis)


@dataclass(frozen=True)
class _Problem:
    """`deviations` are the standard ones of a phasor's relative magnitude and of its angle."""

    model: LineModel
    sending: Array
    receiving: Array
    deviations: tuple[float, float]
    synchronised: bool

    @property
    def freedom(self) -> int:
        return 24 - (not self.synchronised)

    def _errors(self, states: Array) -> tuple[Array, Array]:
        """One standard error of each phasor, along it and across it. Even one that reads zero has a little."""
        size = np.abs(states).reshape(-1, 2, 6)
        size = np.maximum(size, 1e-2 * size.max(axis=-1, keepdims=True) + 1e-6).reshape(states.shape)
        along = size * np.exp(1j * np.angle(states))
        return self.deviations[0] * along, 1j * self.deviations[1] * along

    def _products(self, T: Array, slopes: Array, chunk: slice, clocks: Array) -> Array:
        """Weighted products among the columns: the derivatives by the unknowns and the clock, and the residual."""
        sending, receiving = self.sending[chunk], self.receiving[chunk] * np.exp(1j * clocks[chunk, None])
        far = self._errors(receiving)
        through = _real(np.concatenate([T * error[:, None, :] for error in far], axis=-1), 1)
        near = _real(np.concatenate([diagonal(error) for error in self._errors(sending)], axis=-1), 1)
        weight = np.linalg.inv(near @ near.swapaxes(1, 2) + through @ through.swapaxes(1, 2))
        residual = sending - receiving @ T.T
        shifts = (through.swapaxes(1, 2) @ (weight @ _real(residual, 1)[..., None]))[..., 0]
        adjusted = receiving + far[0] * shifts[:, :12] + far[1] * shifts[:, 12:]
        by_unknown = np.tensordot(adjusted, slopes, (1, 2)).swapaxes(1, 2)
        columns = _real(np.concatenate([by_unknown, 1j * (adjusted @ T.T)[..., None], residual[..., None]], -1), 1)
        return np.asarray(columns.swapaxes(1, 2) @ weight @ columns)

    def improve(self, fit: Fit, *, robust: bool) -> Fit:
        """One Gauss–Newton step. A `robust` one gives little weight to snapshots that fit far worse than most."""
        T, slopes = self.model.chain(fit.unknowns), derivatives(self.model.chain, fit.unknowns)
        chunks = (slice(start, start + _CHUNK) for start in range(0, len(self.sending), _CHUNK))
        products = np.concatenate([self._products(T, slopes, chunk, fit.clocks) for chunk in chunks])
        by_clock = products[:, UNKNOWNS] / products[:, UNKNOWNS, UNKNOWNS, None] * (not self.synchronised)
        products -= products[:, :, UNKNOWNS, None] * by_clock[:, None, :]
        misfit = np.maximum(products[:, -1, -1], 0) / self.freedom
        if not np.isfinite(products).all():
            raise FloatingPointError("the model has no finite value")
        weights = 1 / (1 + misfit / (2 * max(np.median(misfit), 1))) ** 2 if robust else fit.kept.astype(float)
        summed = np.tensordot(weights, products, 1)
        covariance = np.linalg.inv(summed[:UNKNOWNS, :UNKNOWNS] + np.diag(_SPREADS**-2))
        step = covariance @ (summed[:UNKNOWNS, -1] - fit.unknowns / _SPREADS**2)
        converged = bool(np.all(np.abs(step) < (0.3 if robust else 1e-5) * np.sqrt(np.diag(covariance))))
        step /= max(np.abs(step / _LONGEST_STEPS).max(), 1)
        clocks = fit.clocks + np.clip(by_clock[:, -1] - by_clock[:, :UNKNOWNS] @ step, -0.5, 0.5)
        overall = float(misfit[fit.kept].sum() / (fit.kept.sum() - UNKNOWNS / self.freedom))
        return Fit(fit.unknowns + step, covariance, clocks, misfit, fit.kept, fit.threshold, overall, converged)

    def settle(self, fit: Fit, *, robust: bool = False) -> Fit:
        for _ in range(_MOST_ITERATIONS):
            fit = self.improve(fit, robust=robust)
            if fit.converged:
                break
        return fit

    def without_outliers(self, fit: Fit) -> Fit:
        """If most snapshots scatter more than the stated accuracy allows, their own scatter is the measure."""
        limit = chdtri(self.freedom, _FALSE_ALARM / len(fit.misfit)) / self.freedom
        threshold = float(limit * max(np.median(fit.misfit), 1))
        return replace(fit, kept=fit.misfit <= threshold, threshold=threshold)


def fit_line(model: LineModel, U: Array, current: Array, bounds: tuple[float, float], synchronised: bool) -> Fit:
    """`bounds` are those of the uniform errors of relative magnitude and of angle."""
    magnitude, angle = (max(bound, 1e-2 * max(bounds), _LEAST_ERROR) / math.sqrt(3) for bound in bounds)
    problem = _Problem(model, *as_states(U, current), (magnitude, angle), synchronised)
    start, count = np.zeros(UNKNOWNS), len(U)
    clocks = clock_angles(model.chain(start), problem.sending, problem.receiving) * (not synchronised)
    fit = Fit(start, np.eye(UNKNOWNS), clocks, np.zeros(count), np.ones(count, bool), 0, 0, False)
    fit = problem.settle(problem.without_outliers(problem.settle(fit, robust=True)))
    if np.any((again := problem.without_outliers(fit)).kept != fit.kept):
        fit = problem.settle(again)
    return replace(fit, covariance=fit.covariance * max(fit.overall, 1))
