"""Symmetrical components of a three-phase circuit's 3×3 matrix."""

import numpy as np

from ehvreport.physics.constants import Array

ROTATION = np.exp(2j * np.pi / 3)
POSITIVE = ROTATION ** -np.arange(3)
# Its columns are the zero, positive and negative sequence.
FORTESCUE = np.stack([np.ones(3), POSITIVE, POSITIVE.conj()], axis=-1)


def self_and_mutual(matrix: Array) -> tuple[Array, Array]:
    trace = np.trace(matrix, axis1=-2, axis2=-1)
    return trace / 3, (matrix.sum(axis=(-2, -1)) - trace) / 6


def positive_and_zero(matrix: Array) -> tuple[Array, Array]:
    own, mutual = self_and_mutual(matrix)
    return own - mutual, own + 2 * mutual


def balanced(positive: Array | complex, zero: Array | complex) -> Array:
    """The matrix that has these sequence values and no coupling between the sequences."""
    first, common = np.asarray(positive)[..., None, None], np.asarray(zero)[..., None, None]
    return np.asarray(first * np.eye(3) + (common - first) / 3)


def in_sequences(matrix: Array) -> Array:
    return np.asarray(FORTESCUE.conj().T @ matrix @ FORTESCUE / 3)
