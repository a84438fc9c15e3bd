"""Z and C of 1,000 five-wire towers, beside OpenDSS's geometry API. Run: python -m benchmarks.line_constants"""

from benchmarks.timing import best_of
from ehvreport.physics.wires import phase_matrices
from tests.support import opendss
from tests.support.towers import as_wires, random_towers

METRES = 4


def main() -> None:
    towers = random_towers(1000, seed=0)
    opendss.start()
    opendss.define_tower("tower", towers[0], 3)
    geometry, wire = opendss.DSS.ActiveCircuit.LineGeometries, opendss.DSS.ActiveCircuit.WireData

    def peer(*, with_conductors: bool) -> None:
        for tower in towers:
            for i, (*_, radius, gmr, resistance) in enumerate(tower.tolist() if with_conductors else ()):
                wire.idx = i + 1
                wire.Radius, wire.GMRac, wire.Rac = radius, gmr, resistance
            geometry.Xcoords, geometry.Ycoords = tower[:, 0].copy(), tower[:, 1].copy()
            geometry.Zmatrix(50, 1, METRES)
            geometry.Cmatrix(50, 1, METRES)

    ours, *theirs = best_of(
        15,
        lambda: phase_matrices(as_wires(towers), range(3), [3, 4], 50, 100),
        lambda: peer(with_conductors=True),
        lambda: peer(with_conductors=False),
    )
    print(f"ehvreport, exact Carson: {ours:.4f} s")
    for job, seconds in zip(("the same towers", "only the positions changing"), theirs, strict=True):
        print(f"OpenDSS, Deri, {job}: {seconds:.4f} s, {seconds / ours:.1f} times as long (target 3)")


if __name__ == "__main__":
    main()
