import numpy as np
import pytest
from scipy.integrate import quad

from ehvreport.physics.carson import carson_term
from ehvreport.physics.constants import MU0
from ehvreport.physics.wires import bundle_equivalent, phase_matrices, series_impedance
from tests.support import opendss
from tests.support.towers import as_wires, random_towers


def by_quadrature(height_sum, separation, frequency, resistivity):
    """Each half of the cosine is integrated along a ray on which it decays, and that passes no branch point."""
    m2 = 2j * np.pi * frequency * MU0 / resistivity
    total = 0
    for sign, turn in ((1, np.pi / 5), (-1, -np.pi / 5)):
        ray, rate = np.exp(1j * turn), height_sum - 1j * sign * separation

        def integrand(t, ray=ray, rate=rate):
            wave = np.exp(t) * ray
            return np.exp(-rate * wave) * wave / (wave + np.sqrt(wave**2 + m2))

        last = np.log(60 / (rate * ray).real)
        total += quad(integrand, last - 42, last, complex_func=True, epsabs=0, epsrel=1e-10, limit=400)[0] / 2
    return 2j * frequency * MU0 * total


@pytest.mark.filterwarnings("ignore::scipy.integrate.IntegrationWarning")
def test_carsons_term_holds_at_any_distance():
    random = np.random.default_rng(3)
    corners = [(H, x, f, rho) for H in (2, 120) for x in (0, 5000) for f in (16.7, 400) for rho in (1, 1e4)]
    spread = np.exp(random.uniform(np.log([2, 1, 16.7, 1]), np.log([120, 5000, 400, 1e4]), (120, 4)))
    at_the_switch = [(H, k / np.sqrt(100 * np.pi * MU0 / 10), 50, 10) for H in (2, 60) for k in np.linspace(14, 24, 21)]
    points = np.array([*corners, *spread, *at_the_switch])
    assert np.abs(carson_term(*points.T) / [by_quadrature(*point) for point in points] - 1).max() < 1e-6


@pytest.mark.parametrize("seed", range(20))
def test_random_towers_agree_with_opendss(seed):
    (tower,) = random_towers(1, seed)
    frequency, resistivity = (50, 60)[seed % 2], 10.0 ** (1 + seed % 4)
    ours = phase_matrices(as_wires(tower), range(3), [3, 4], frequency, resistivity)
    for matrix, theirs in zip(ours, opendss.tower_matrices(tower, 3, frequency, resistivity), strict=True):
        assert np.abs(matrix / theirs - 1).max() < 1e-4


def test_matrices_are_symmetric_and_ignore_mirroring_shifting_and_order():
    towers = random_towers(100, 1)

    def matrices(rows, phases=(0, 1, 2), shields=(3, 4)):
        return phase_matrices(as_wires(rows), phases, shields, 50, 100)

    for k, matrix in enumerate(matrices(towers)):
        for same in (
            matrix.swapaxes(-1, -2),
            matrices(towers * [-1, 1, 1, 1, 1])[k],
            matrices(towers + np.array([1234, 0, 0, 0, 0]))[k],
            matrices(towers[:, [4, 0, 3, 1, 2]], phases=(1, 3, 4), shields=(0, 2))[k],
            np.array([matrices(tower)[k] for tower in towers]),
        ):
            np.testing.assert_allclose(same, matrix, rtol=1e-9)


def test_the_earth_is_a_batch_axis_too():
    wires = as_wires(random_towers(1, 2)[0])
    for model in ("carson", "deri", "simple"):
        swept = series_impedance(wires, [[50], [60]], [10, 100, 1000], model)
        np.testing.assert_allclose(swept[1, 2], series_impedance(wires, 60, 1000, model), rtol=1e-12)


def test_the_other_earth_models_stay_near_carsons():
    wires = as_wires(random_towers(50, 4))
    for model in ("deri", "simple"):
        np.testing.assert_allclose(
            series_impedance(wires, 50, 1000, model), series_impedance(wires, 50, 1000), rtol=0.02
        )


@pytest.mark.parametrize("count", [1, 2, 3, 4, 8])
def test_a_bundles_radius_is_the_mean_of_all_its_distances(count):
    corners = 0.3 * np.exp(2j * np.pi * np.arange(count) / count)
    distances = np.abs(corners[:, None] - corners) + 0.015 * np.eye(count)
    assert bundle_equivalent(0.015, count, 0.3) == pytest.approx(np.exp(np.log(distances).mean()))
