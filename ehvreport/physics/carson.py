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
_PIECE = 4000
_ROOT_J = np.sqrt(1j)


def carson_term(height_sum: ArrayLike, separation: ArrayLike, frequency: ArrayLike, resistivity: ArrayLike) -> Array:
    """ΔZ per length, for two wires with that sum of heights and that horizontal separation."""
    omega = 2 * np.pi * np.asarray(frequency)
    image = (np.asarray(height_sum) + 1j * np.asarray(separation)) * np.sqrt(omega * MU0 / np.asarray(resistivity))
    is_near = np.abs(image) < _SWITCH
    integral, near = np.empty(image.shape, complex), image[is_near]
    # In pieces that stay in the processor's cache.
    integral[is_near] = np.concatenate([_power_series(part) for part in np.array_split(near, len(near) // _PIECE + 1)])
    if len(far := image[~is_near]):
        integral[~is_near] = _asymptotic_series(_ROOT_J * np.stack([far, far.conj()])).mean(axis=0)
    return np.asarray(1j * omega * MU0 / np.pi * integral)


def _power_series(image: Array) -> Array:
    """In Carson's own terms, `image` is k·e^(jθ). The mean over ±θ leaves a real part of each power."""
    half = image / 2
    step, size, angle = half * half, np.abs(half), np.angle(half)
    largest, logarithm = float(size.max(initial=0)), np.log(size)
    # By powers of (u/2)²: Struve's series, and Bessel's with its digamma sum. Each power is turned by −j from the last.
    struve, bessel, digamma, n = 2 / 3, 0.5, 0.5 - np.euler_gamma, 0
    power = np.ones_like(half)
    odd, logarithmic, plain = np.zeros((3, 2, len(half)))
    while n <= largest or bessel * largest ** (2 * n) > 1e-15:
        sign, part = (-1) ** ((n + 1) // 2), n % 2
        odd[part] += sign * struve * (power * half).real
        logarithmic[part] += sign * bessel * ((digamma - logarithm) * power.real + angle * power.imag)
        plain[part] += sign * bessel * power.real
        n += 1
        struve, bessel = struve / ((n + 0.5) * (n + 1.5)), bessel / (n * (n + 1))
        digamma += (1 / n + 1 / (n + 1)) / 2
        power *= step
    parts = _ROOT_J * odd + logarithmic - 0.25j * np.pi * plain
    return np.asarray(parts[0] + 1j * parts[1])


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
