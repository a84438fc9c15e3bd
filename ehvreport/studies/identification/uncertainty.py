"""Step 11: what one snapshot determines, by Monte Carlo over the instruments' errors."""

from dataclasses import dataclass

import numpy as np

from ehvreport.physics import one_snapshot as paper
from ehvreport.physics.constants import Array
from ehvreport.physics.one_snapshot import Identified
from ehvreport.physics.sequences import POSITIVE
from ehvreport.sheet.expr import Value
from ehvreport.sheet.functions import total
from ehvreport.sheet.sheet import Sheet
from ehvreport.studies.identification import estimates
from ehvreport.studies.identification.estimates import CIRCUITS, Estimate, real_and_imaginary
from ehvreport.studies.identification.setup import AXES, WIRES, Setup, T

_DRAWS, _SEED = 2000, 1
_UNITS = {
    "Y_self": "uS",
    "Z1_input": "ohm",
    "Z0_input": "ohm",
    "earth_conductivity": "S/m",
    "clock_correction": "deg",
    "C": "nF/km",
}


@dataclass(frozen=True)
class _Interval:
    value: Array
    low: Array
    high: Array

    def at(self, index: int | tuple[()] = ()) -> tuple[Array, Array, Array]:
        return self.value[index], self.low[index], self.high[index]


def _line_values(line: paper.PiLine, with_earth: bool, frequency: float) -> dict[str, Array]:
    values = {"Y_self": line.Y, "Z_self": line.Z[..., (0, 3), (0, 3)]}
    values |= {f"Z_M{i + 1}{j + 1}": line.Z[..., i, j] for i, j in paper.PAIRS[: 2 if with_earth else 3]}
    values |= {"earth_conductivity": paper.conductivity(line.Z_g, frequency)} if with_earth else {}
    values |= dict(zip(("Z1_input", "Z0_input"), line.input_impedances(), strict=True))
    return values | {"Z": line.series / line.length, "C": line.half_shunt.imag / (np.pi * frequency * line.length)}


def _values(found: Identified, setup: Setup) -> dict[str, Array]:
    # Counted from the snapshot's own angle, so that draws about 180° do not fall on both sides of it.
    clock = np.angle(setup.found.correction) + np.angle(found.correction / setup.found.correction)
    return _line_values(found.line, found.with_earth, setup.medium.f.value) | {"clock_correction": np.asarray(clock)}


def _monte_carlo(setup: Setup) -> tuple[dict[str, _Interval], int]:
    """The intervals, and how many draws had no solution."""
    random = np.random.default_rng(_SEED)
    U, current = (paper.with_errors(np.tile(z, (_DRAWS, 1)), *setup.bounds, random) for z in (setup.U, setup.current))
    drawn = paper.identify(setup.design, U, current, setup.found.with_earth)
    intervals = {}
    for (name, value), draws in zip(_values(setup.found, setup).items(), _values(drawn, setup).values(), strict=True):
        solved = np.concatenate([value[None], draws[drawn.converged]])
        ends = np.quantile(solved.real, [0.025, 0.975], axis=0)
        ends = ends + 1j * np.quantile(solved.imag, [0.025, 0.975], axis=0) if np.iscomplexobj(value) else ends
        intervals[name] = _Interval(np.asarray(value), *map(np.asarray, ends))
    return intervals, int((~drawn.converged).sum())


def weigh_snapshot(sheet: Sheet, setup: Setup, is_result: bool) -> None:
    with sheet.step("uncertainty", source=T("sources.monte_carlo"), draws=_DRAWS):
        if not is_result:
            sheet.say(T("no_result"))
            if not setup.fit:
                sheet.verdict("x1_determined", False)
                sheet.summarise(T("nothing_identified"))
                sheet.conclude(T("nothing_identified"))
            return
        intervals, unsolved = _monte_carlo(setup)
        for name, found in intervals.items():
            sheet.publish(name, found.value, _UNITS.get(name, "ohm/km"), (found.low, found.high))
        if unsolved:
            (sheet.warn if unsolved > 0.025 * _DRAWS else sheet.say)(T("unsolved", count=unsolved, draws=_DRAWS))

        design = _line_values(setup.design, setup.found.with_earth, setup.medium.f.value)
        inputs = [
            estimate
            for k, circuit in enumerate(CIRCUITS)
            for s in "10"
            for estimate in real_and_imaginary(
                sheet,
                (f"R{s}_input", f"X{s}_input"),
                "ohm",
                circuit,
                design[f"Z{s}_input"][k],
                intervals[f"Z{s}_input"].at(k),
            )
        ]
        sheet.say(T("input_impedances"))
        _work_input_impedance(sheet, setup)
        table = estimates.comparison(T("tables.inputs"), inputs)
        sheet.table(table.caption, *table.columns)
        sheet.figure(T("figures.snapshot"), estimates.error_bars(inputs))
        others = estimates.comparison(T("tables.parameters"), _parameters(sheet, design, intervals))
        sheet.table(others.caption, *others.columns)
        _state_clock(sheet, setup, intervals["clock_correction"])
        if not setup.found.with_earth:
            sheet.warn(T("warnings.no_zero_sequence"))
        if setup.fit:
            sheet.say(T("alone", finding=estimates.what_is_determined(inputs)))
        else:
            estimates.present(sheet, table, inputs, 1, has_zero_sequence=setup.found.with_earth)


def _work_input_impedance(sheet: Sheet, setup: Setup) -> None:
    column = (WIRES, ("",))
    nodal = sheet.symbol("Y_sending", setup.found.line.lattice[:6, :6], "mS", axes=AXES)
    sheet.statement(nodal, sheet.symbol("G", unit="mS", axes=AXES) + sheet.symbol("Y_half", unit="uS", axes=AXES))
    U = 1e3 * np.tile(POSITIVE, 2)
    current = nodal.value @ U
    sheet.statement(sheet.symbol("I_fed", unit="A", axes=column), nodal @ sheet.symbol("U_fed", unit="kV", axes=column))
    ratios = (
        sheet.symbol("U_node", U[k], "kV", form="polar", label=WIRES[k])
        / sheet.symbol("I_node", current[k], "A", form="polar", label=WIRES[k])
        for k in range(3)
    )
    sheet.show("Z1_input", total(ratios) / 3, "ohm", label=CIRCUITS[0], digits=4)


def _parameters(sheet: Sheet, design: dict[str, Array], intervals: dict[str, _Interval]) -> list[Estimate]:
    rows = []
    for k, circuit in enumerate(CIRCUITS):
        rows += real_and_imaginary(
            sheet, ("R_self", "X_self"), "ohm/km", circuit, design["Z_self"][k], intervals["Z_self"].at(k)
        )
    for name in (name for name in intervals if name.startswith("Z_M")):
        label = ",".join(name[3:])
        rows += real_and_imaginary(sheet, ("R_M", "X_M"), "ohm/km", label, complex(design[name]), intervals[name].at())
    for k, wire in enumerate(WIRES):
        rows += real_and_imaginary(
            sheet, ("G_self", "B_self"), "uS", wire, design["Y_self"][k], intervals["Y_self"].at(k)
        )
    if found := intervals.get("earth_conductivity"):
        sigma = sheet.symbol("sigma", found.value, "S/m", digits=4)
        rows.append(Estimate(sigma, float(design["earth_conductivity"]), float(found.low), float(found.high)))
    return rows


def _state_clock(sheet: Sheet, setup: Setup, clock: _Interval) -> None:
    value, low, high = (Value(round(float(angle), 9), "deg", digits=4) for angle in clock.at())
    sheet.say(T("clock", value=value, low=low, high=high))
    margin = 2 * (clock.high - clock.low) + 1e-6
    if setup.case.synchronised and abs(clock.value) > margin:
        sheet.warn(T("warnings.clock", value=value))
