"""Chain matrices of a multi-conductor line: [U; I] at its start = T·[U; I] at its end, I flowing toward the end."""

import math

import numpy as np
from numpy.typing import ArrayLike

from ehvreport.physics.constants import Array

# The series is summed for |γl| ≤ 1, where this many terms reach the last digit.
_TERMS = 20
_FACTORIALS = np.array([math.factorial(k) for k in range(_TERMS)], dtype=float)


def from_blocks(A: ArrayLike, B: ArrayLike, C: ArrayLike, D: ArrayLike) -> Array:
    a, b, c, d = np.broadcast_arrays(A, B, C, D)
    return np.block([[a, b], [c, d]])


def fastest_wave(Z: Array, Y: Array) -> float:
    """An upper bound on the magnitude of every mode's propagation constant."""
    return math.sqrt(np.abs(Z @ Y).sum(axis=-1).max())


def exact_line(Z: Array, Y: Array, length: ArrayLike) -> Array:
    """exp([[0, Z], [Y, 0]]·l). The matrix's powers are shared by all lengths, which makes a sweep cheap."""
    rate = fastest_wave(Z, Y)
    angle = rate * np.asarray(length, dtype=float)
    halvings = math.ceil(math.log2(max(np.abs(angle).max(initial=0), 1)))
    generator = from_blocks(0, Z, Y, 0) / rate
    powers = [np.broadcast_to(np.eye(generator.shape[-1]), generator.shape)]
    for _ in range(_TERMS - 1):
        powers.append(powers[-1] @ generator)
    weights = np.vander(angle.ravel() / 2**halvings, _TERMS, increasing=True) / _FACTORIALS
    weights, stacked = weights.reshape(*angle.shape, _TERMS), np.stack(powers, axis=-3)
    T = np.tensordot(weights, stacked, 1) if stacked.ndim == 3 else np.einsum("...k,...kij->...ij", weights, stacked)
    for _ in range(halvings):
        T = T @ T
    return np.asarray(T)


def shunt(Y: Array) -> Array:
    one = np.eye(Y.shape[-1])
    return from_blocks(one, 0, Y, one)


def apply(matrix: Array, vector: Array) -> Array:
    return np.asarray((matrix @ vector[..., None])[..., 0])
