import numpy as np

from ehvreport.physics.wires import Wires

# 4 × 30.6 mm at 0.6 m, as one wire: the fourth root of 4·r·R³, with R = 0.6 m/√2.
_BUNDLE = [(4 * own * (0.6 / 2**0.5) ** 3) ** 0.25 for own in (0.0153, 0.0153 * np.exp(-0.25))]
FLAT_750KV = [(x, 20, *_BUNDLE, 0.0604e-3 / 4) for x in (-15.5, 0, 15.5)]


def random_towers(count, seed):
    """Rows of (x, height, radius, gmr, resistance): three phases under two shield wires."""
    random = np.random.default_rng(seed)
    x = np.array([-1, 0, 1, -0.6, 0.6]) * random.uniform(4, 16, (count, 1)) + random.uniform(-1, 1, (count, 5))
    height = random.uniform(10, 25, (count, 5)) + np.array([0, 0, 0, 18, 18])
    radius = random.uniform(0.005, 0.02, (count, 5))
    resistance = random.uniform(0.02e-3, 0.2e-3, (count, 5)) * [1, 1, 1, 15, 15]
    return np.stack([x, height, radius, radius * random.uniform(0.6, 0.82, (count, 5)), resistance], axis=-1)


def as_wires(rows):
    return Wires(*np.moveaxis(np.asarray(rows, dtype=float), -1, 0))


def line_table(name, rows, phases=3, voltage="220 kV"):
    """A [line] table. Its phases all take the first one's conductor."""

    def conductor(radius, gmr, resistance):
        return f'conductor = {{ diameter = "{2 * radius} m", gmr = "{gmr} m", resistance = "{resistance} ohm/m" }}'

    places = [f'x = "{x} m", height = "{height} m"' for x, height, *_ in rows]
    shields = (
        f"{{ {place}, {conductor(*row[2:])} }}" for place, row in zip(places[phases:], rows[phases:], strict=True)
    )
    return f"""
[line.{name}]
voltage = "{voltage}"
{conductor(*rows[0][2:])}
phases = [{", ".join(f"{{ {place} }}" for place in places[:phases])}]
shield_wires = [{", ".join(shields)}]
"""
