"""Series impedance and capacitance of parallel wires over the earth. The last axes run over the wires."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from ehvreport.physics.carson import carson_term
from ehvreport.physics.constants import EPSILON0, MU0, Array

EarthModel: TypeAlias = Literal["carson", "deri", "simple"]


@dataclass(frozen=True)
class Wires:
    """Each bundle is one wire here, and `height` is the mean over the span."""

    x: Array
    height: Array
    radius: Array
    gmr: Array
    resistance: Array

    def distances(self, own: Array) -> Array:
        """Between the wires, with `own` on the diagonal."""
        across, up = (a[..., :, None] - a[..., None, :] for a in (self.x, self.height))
        return np.asarray(np.hypot(across, up) + diagonal(own))

    def image_distances(self, depth: ArrayLike = 0) -> Array:
        """To the images in a plane at that depth, which may be complex."""
        across = self.x[..., :, None] - self.x[..., None, :]
        down = self.height[..., :, None] + self.height[..., None, :] + 2 * np.asarray(depth)
        return np.asarray(np.sqrt(across**2 + down**2))


def diagonal(values: Array) -> Array:
    return np.asarray(values[..., None] * np.eye(values.shape[-1]))


def block(matrix: Array, rows: Sequence[int], columns: Sequence[int] | None = None) -> Array:
    return matrix[..., list(rows), :][..., list(rows if columns is None else columns)]


def mean_height(at_tower: ArrayLike, sag: ArrayLike) -> Array:
    return np.asarray(np.asarray(at_tower) - 2 / 3 * np.asarray(sag))


def bundle_equivalent(own: ArrayLike, count: ArrayLike, circle: ArrayLike) -> Array:
    """The radius or GMR of a bundle, from that of a sub-conductor and the radius of the bundle's circle."""
    n = np.asarray(count)
    return np.asarray((n * np.asarray(own) * np.asarray(circle) ** (n - 1)) ** (1 / n))


def earth_correction(wires: Wires, frequency: ArrayLike, resistivity: ArrayLike) -> Array:
    """Carson's ΔZ for every pair."""
    count = wires.x.shape[-1]
    i, j = np.triu_indices(count)
    f, rho = np.asarray(frequency)[..., None], np.asarray(resistivity)[..., None]
    upper = carson_term(wires.height[..., i] + wires.height[..., j], wires.x[..., i] - wires.x[..., j], f, rho)
    matrix = np.empty((*upper.shape[:-1], count, count), complex)
    matrix[..., i, j] = matrix[..., j, i] = upper
    return matrix


def series_impedance(wires: Wires, frequency: ArrayLike, resistivity: ArrayLike, model: EarthModel = "carson") -> Array:
    """Per length, of all the wires."""
    f, rho = np.asarray(frequency)[..., None, None], np.asarray(resistivity)[..., None, None]
    omega = 2 * np.pi * f
    if model == "carson":
        to_return, earth = wires.image_distances(), earth_correction(wires, frequency, resistivity)
    elif model == "deri":
        to_return, earth = wires.image_distances(np.sqrt(rho / (1j * omega * MU0))), np.zeros(())
    else:
        to_return, earth = 658.5 * np.sqrt(rho / f), omega * MU0 / 8
    field = 1j * omega * MU0 / (2 * np.pi) * np.log(to_return / wires.distances(wires.gmr))
    return np.asarray(diagonal(wires.resistance) + field + earth)


def potential_coefficients(wires: Wires) -> Array:
    return np.asarray(np.log(wires.image_distances() / wires.distances(wires.radius)) / (2 * np.pi * EPSILON0))


def kron(matrix: Array, kept: Sequence[int], earthed: Sequence[int]) -> Array:
    """Eliminates the `earthed` wires, which have no voltage. Wires in neither list carry nothing and drop out."""
    if not len(earthed):
        return block(matrix, kept)
    screening = block(matrix, kept, earthed) @ np.linalg.solve(block(matrix, earthed), block(matrix, earthed, kept))
    return np.asarray(block(matrix, kept) - screening)


def phase_matrices(
    wires: Wires, phases: Sequence[int], continuous: Sequence[int], frequency: ArrayLike, resistivity: ArrayLike
) -> tuple[Array, Array]:
    """Z by Carson and C in Maxwell's form. All other wires are at earth potential; the `continuous` carry current."""
    Z = kron(series_impedance(wires, frequency, resistivity), phases, continuous)
    return Z, block(np.linalg.inv(potential_coefficients(wires)), phases)
