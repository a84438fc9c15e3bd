"""Simulated measurements of a double-circuit line."""

import numpy as np
from scipy.linalg import expm

from ehvreport.physics.wires import phase_matrices
from tests.support.towers import as_wires, line_table

RADIUS = 0.012
TOWER = [
    (side * x, height, RADIUS, RADIUS * np.exp(-0.25), 1e-4)
    for side in (-1, 1)
    for x, height in ((3.4, 23.3), (6.4, 18.4), (4.3, 13.4))
]
POSITIVE = np.tile(np.exp(-2j * np.pi / 3 * np.arange(3)), 2)
LENGTH = 100e3
SPEC = f"""{line_table("first", TOWER[:3])}{line_table("second", TOWER[3:])}
[case.a]
study = "identification"
circuits = ["first", "second"]
length = "100 km"
measurements = "m.csv"
"""


def true_line():
    """Z and C per metre of a line whose wires, earth and capacitance all differ from the design's."""
    Z, C = phase_matrices(as_wires(TOWER), range(6), [], 50, 300)
    return Z + np.diag(np.repeat([0.018e-3 + 0.03e-3j, 0.009e-3 - 0.015e-3j], 3)), 1.04 * C


def positive_and_zero(Z):
    own, mutual = np.trace(Z) / 3, (Z.sum() - np.trace(Z)) / 6
    return own - mutual, own + 2 * mutual


def simulate(count, random, *, synchronised=True, error=0.005):
    """U and I of the 12 nodes under varied, unbalanced load. Errors are within that share, and 100× it in degrees."""
    Z, C = true_line()
    T = expm(np.block([[0 * Z, Z], [100j * np.pi * C, 0 * Z]]) * LENGTH)
    U = 127e3 * POSITIVE * random.uniform(0.97, 1.05, (count, 6))
    load = random.uniform(100, 600, (count, 1)) * random.uniform(0.6, 1.4, (count, 6))
    current = load * POSITIVE * np.exp(-1j * random.uniform(0, 0.6, (count, 6)))
    near = np.concatenate([U, current], axis=1) @ T.T
    clock = 1 if synchronised else np.exp(1j * random.uniform(-np.pi, np.pi, (count, 1)))
    exact = np.concatenate([near[:, :6], U * clock], axis=1), np.concatenate([near[:, 6:], -current * clock], axis=1)
    size, turn = random.uniform(-error, error, (2, 2, count, 12))
    return tuple(np.array(exact) * (1 + size) * np.exp(1j * np.radians(100 * turn)))


def as_csv(U, current):
    rows = [
        f"{k + 1},{node + 1}," + ",".join(f"{abs(z):.12g},{np.angle(z, deg=True):.12g}" for z in (u / 1e3, i))
        for k, snapshot in enumerate(zip(np.atleast_2d(U), np.atleast_2d(current), strict=True))
        for node, (u, i) in enumerate(zip(*snapshot, strict=True))
    ]
    return "\n".join(["snapshot,node,U_kV,U_deg,I_A,I_deg", *rows, ""])
