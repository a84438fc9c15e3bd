"""Carson's earth-return term, at any distance (J. R. Carson, Bell System Technical Journal 5, 1926).

With u = √(jωμ0/ρ)·(h_i + h_j ± jx), the integral is the mean over both signs of
F(u) = π/(2u)·(H₁(u) − Y₁(u)) − 1/u², where H₁ is Struve's function and Y₁ is Bessel's of the second kind.
"""

import numpy as np
from numpy.typing import ArrayLike

from ehvreport.physics.constants import MU0, Array

# Here the power series has lost to cancellation about as much as the asymptotic one has yet to gain: 1e-7.
_SWITCH = 18.0
_ASYMPTOTIC_TERMS = 9


def carson_term(height_sum: ArrayLike, separation: ArrayLike, frequency: ArrayLike, resistivity: ArrayLike) -> Array:
    """ΔZ per length, for two wires with that sum of heights and that horizontal separation."""
    omega, H, x = 2 * np.pi * np.asarray(frequency), np.asarray(height_sum), np.asarray(separation)
    gamma = np.sqrt(1j * omega * MU0 / np.asarray(resistivity))
    u = np.stack([gamma * (H + 1j * x), gamma * (H - 1j * x)])
    is_near = np.abs(u) < _SWITCH
    F = np.empty_like(u)
    F[is_near], F[~is_near] = _power_series(u[is_near]), _asymptotic_series(u[~is_near])
    return np.asarray(1j * omega * MU0 / np.pi * F.mean(axis=0))


def _power_series(u: Array) -> Array:
    half = u / 2
    step, largest = -half * half, float(np.abs(half).max(initial=0))
    # Coefficients of the powers of −(u/2)²: Struve's series, Bessel's, and Bessel's times its digamma sum.
    struve, bessel, digamma = [2 / 3], [0.5], [(1 - 2 * np.euler_gamma) / 2]
    n = 0
    while n < largest or bessel[n] * largest ** (2 * n) > 1e-18:
        n += 1
        struve.append(struve[-1] / ((n + 0.5) * (n + 1.5)))
        bessel.append(bessel[-1] / (n * (n + 1)))
        digamma.append(digamma[-1] + (1 / n + 1 / (n + 1)) / 2)
    odd, plain, weighted = (np.polyval(c[::-1], step) for c in (struve, bessel, np.multiply(bessel, digamma)))
    return np.asarray(half * odd + weighted - np.log(half) * plain)


def _asymptotic_series(u: Array) -> Array:
    term = 1 / u
    F = term - term**2
    for n in range(_ASYMPTOTIC_TERMS):
        term = term * (1 - 4 * n * n) / (u * u)
        F += term
    # Left of the imaginary axis a Hankel function joins in: the wave through the earth.
    z = -u[u.real < 0]
    hankel = np.sqrt(2 / (np.pi * z)) * np.exp(-1j * (z - 0.75 * np.pi)) * (1 - 3j / (8 * z) + 15 / (128 * z * z))
    F[u.real < 0] -= 1j * np.pi / z * hankel
    return np.asarray(F)
