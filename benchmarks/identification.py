"""The fit's time, memory and honesty on simulated snapshots. Run: python -m benchmarks.identification"""

import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from benchmarks.timing import run_process
from ehvreport.physics.constants import Array
from ehvreport.physics.many_snapshots import LineModel, fit_line
from ehvreport.physics.sequences import positive_and_zero
from tests.support import snapshots
from tests.support.specs import write
from tests.support.towers import as_wires

SIMULATIONS, SNAPSHOTS = 400, 50


def sequences(Z: Array) -> Array:
    values = np.stack([z for k in (0, 3) for z in positive_and_zero(Z[..., k : k + 3, k : k + 3])], axis=-1)
    return np.concatenate([values.real, values.imag], axis=-1)


def coverage(synchronised: bool) -> Array:
    random, model = np.random.default_rng(0), LineModel(as_wires(snapshots.TOWER), [], 50, 100, snapshots.LENGTH)
    truth, held = sequences(snapshots.true_line()[0]), []
    for _ in range(SIMULATIONS):
        measured = snapshots.simulate(SNAPSHOTS, random, synchronised=synchronised)
        fit = fit_line(model, *measured, (0.005, np.radians(0.5)), synchronised)
        value, half = fit.estimate(lambda unknowns: sequences(model.matrices(unknowns)[0]))
        held.append(np.abs(value - truth) <= half)
    return np.mean(held, axis=0)


def main() -> None:
    for synchronised in (True, False):
        print("synchronised" if synchronised else "unsynchronised")
        for count in (2500, 5000, 10000):
            with TemporaryDirectory() as folder:
                measured = snapshots.simulate(count, np.random.default_rng(1), synchronised=synchronised)
                write(Path(folder, "m.csv"), snapshots.as_csv(*measured))
                spec = write(Path(folder, "a.toml"), f"{snapshots.SPEC}synchronised = {str(synchronised).lower()}")
                seconds, megabytes = run_process(sys.executable, "-m", "ehvreport", "check", spec)
            print(f"  check of {count} snapshots: {seconds:.1f} s, {megabytes:.0f} MB (target for 10000: 20 s, 1 GB)")
        shares = coverage(synchronised)
        print(f"  the 95 % intervals of R1, X1, R0, X0 hold the truth in {shares.min():.1%} to {shares.max():.1%}")


if __name__ == "__main__":
    main()
