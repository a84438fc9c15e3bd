"""Step 8: the neutral reactor."""

from dataclasses import dataclass, replace

import numpy as np

from ehvreport.physics.constants import Array
from ehvreport.physics.curves import first_peak, scan, spans_within
from ehvreport.physics.open_phase import Circuit
from ehvreport.sheet.blocks import Column
from ehvreport.sheet.expr import Sym, Value
from ehvreport.sheet.figures import Axis, Band, Guide, Panel, Plot, Series
from ehvreport.sheet.functions import total
from ehvreport.sheet.sheet import Sheet
from ehvreport.sheet.text import Phrase, Text
from ehvreport.studies.open_phase.drawings import phase_curves
from ehvreport.studies.open_phase.reactors import Compensation
from ehvreport.studies.open_phase.setup import PAPER, Setup, T

_POINTS = 300
# The search runs to a neutral leg of at least the first and at most the second times the phase leg.
_SHORTEST_SEARCH, _LONGEST_SEARCH = 1.0, 5.0
# A neutral reactor that cuts the arc current by less than this share does not help.
_WORTH_IT = 0.05


@dataclass(frozen=True)
class Best:
    """The least worst arc current of one scheme, with X_N = ratio·X_P in every group."""

    ratio: float
    arc: float
    per_unit: float

    def reactances(self, setup: Setup) -> Phrase:
        values = [Value(self.ratio * complex(r.phase_leg).imag, "ohm", digits=3) for r in setup.circuit.reactors]
        return T("neutral.in_each", value=values[0]) if len(values) > 1 == len(set(values)) else values


def _with_neutrals(circuit: Circuit, ratio: Array | float) -> Circuit:
    return replace(circuit, reactors=[replace(r, neutral_leg=ratio * r.phase_leg) for r in circuit.reactors])


def _optimise(setup: Setup, circuit: Circuit, grid: Array) -> Best:
    found = scan(lambda ratio: -setup.worst_arc(_with_neutrals(circuit, ratio)).max(-1, keepdims=True), grid)
    ratio = round(float(found.places[first_peak(found.values)[0]]), 4)
    chosen = _with_neutrals(circuit, ratio)
    return Best(ratio, float(setup.worst_arc(chosen).max()), float(setup.per_unit(chosen).max()))


def choose_neutral(sheet: Sheet, setup: Setup, shunts: Compensation) -> tuple[dict[str, Best], Text]:
    """The best neutral for each scheme, where there is an arc to put out, and the answer for this line."""
    with sheet.step("neutral", source=PAPER):
        if not shunts.groups:
            sheet.say(T("neutral.no_reactors"))
            return {}, T("neutral.no_reactors")
        cancelling = _cancelling_ratio(sheet, setup, shunts)
        if not setup.arc_limit:
            sheet.say(T("neutral.energise"))
            return {}, T("neutral.energise")
        given = [group.X_N.value / group.X_P.value for group in shunts.groups]
        reach = float(
            np.clip(max(2 * (cancelling or _LONGEST_SEARCH), 1.2 * max(given)), _SHORTEST_SEARCH, _LONGEST_SEARCH)
        )
        grid = np.linspace(0, reach, _POINTS)
        best = {name: _optimise(setup, setup.with_scheme(name), grid) for name in setup.schemes}
        grid = np.unique([*grid, best[setup.own].ratio])
        swept = _with_neutrals(setup.circuit, grid)
        arcs, voltages = setup.worst_arc(swept), setup.per_unit(swept).max(axis=-1)
        demand = np.maximum(arcs.max(axis=-1) / setup.arc_limit.value, voltages / setup.voltage_limit.value)
        X_P = shunts.groups[0].X_P
        workable = spans_within(grid * X_P.value, demand, 1.0)

        sheet.say(T("neutral.search" if len(given) == 1 else "neutral.search_several"))
        sheet.figure(T("figures.arc"), _plot(setup, grid * X_P.value, arcs, workable, shunts))
        if best[setup.own].arc > (1 - _WORTH_IT) * arcs[0].max():
            finding = T("neutral.no_help", current=Value(arcs[0].max(), "A", digits=3))
        else:
            finding = _report_best(sheet, setup, shunts, best[setup.own], workable, reach)
        sheet.say(finding)
    return best, finding


def _cancelling_ratio(sheet: Sheet, setup: Setup, shunts: Compensation) -> float | None:
    groups = shunts.groups
    B_M = sheet.let("B_M", setup.omega * shunts.C_M * setup.l, "uS")
    X: Sym = groups[0].X_P
    if len(groups) > 1:
        sheet.say(T("neutral.parallel"))
        X = sheet.show("X_parallel", 1 / total(1 / group.X_P for group in groups), "ohm")
    if 3 * B_M.value * X.value >= 1 - 1e-9:
        sheet.show("coupling_share", 3 * B_M * X)
        sheet.say(T("neutral.cannot_cancel"))
        return None
    values = [
        sheet.show(
            "X_N_cancel", B_M * (X**2 if X is g.X_P else X * g.X_P) / (1 - 3 * B_M * X), "ohm", label=g.X_P.label
        )
        for g in groups
    ]
    sheet.publish("X_N_cancelling", [sym.value for sym in values], "ohm")
    return float(values[0].value / groups[0].X_P.value)


def _report_best(
    sheet: Sheet, setup: Setup, shunts: Compensation, best: Best, workable: list[tuple[float, float]], reach: float
) -> Text:
    chosen = _with_neutrals(setup.circuit, best.ratio)
    X_N = sheet.symbol("X_N_best", [best.ratio * group.X_P.value for group in shunts.groups], "ohm", digits=4)
    U_N = sheet.symbol("U_neutral", [chosen.neutral_voltage(r).max() for r in chosen.reactors], "kV", digits=4)
    sheet.publish("X_N_best", X_N.value, "ohm")
    sheet.publish("U_neutral", U_N.value, "kV")
    sheet.publish("I_arc_best", best.arc, "A")
    numbers = range(1, len(shunts.groups) + 1)
    sheet.table(T("tables.neutral"), Column(T("columns.group"), [str(number) for number in numbers]), X_N, U_N)
    words: dict[str, Phrase] = {
        "reactance": best.reactances(setup),
        "current": Value(best.arc, "A", digits=3),
        "voltage": Value(best.per_unit, "pu", digits=3),
        "across": Value(U_N.value.max(), "kV", digits=3),
    }
    found = T("neutral.at_edge" if best.ratio >= round(reach, 4) else "neutral.best", **words)
    if not workable:
        return T("neutral.not_enough", found=found)
    ranges = [T("bands.inside", start=Value(a, "ohm", digits=3), end=Value(b, "ohm", digits=3)) for a, b in workable]
    key = "works" if len(numbers) == 1 else "works_in_each" if np.ptp(X_N.value) == 0 else "works_several"
    return T(f"neutral.{key}", found=found, ranges=ranges)


def _plot(setup: Setup, X_N: Array, arcs: Array, workable: list[tuple[float, float]], shunts: Compensation) -> Plot:
    assert setup.arc_limit
    marks: list[Series | Guide | Band] = [Band("x", *span, T("legend.workable"), "good") for span in workable]
    marks += [*phase_curves(X_N, arcs.T), Guide("y", setup.arc_limit.value, T("legend.limit"), "limit")]
    if len({round(group.X_N.value / group.X_P.value, 9) for group in shunts.groups}) == 1:
        marks.append(Guide("x", shunts.groups[0].X_N.value, T("legend.this_line")))
    x = Axis(T("axes.neutral" if len(shunts.groups) == 1 else "axes.neutral_first"), "ohm", (-0.02 * X_N[-1], X_N[-1]))
    y = Axis(T("axes.arc"), "A", (0, 1.1 * max(arcs.max(), setup.arc_limit.value)))
    return Plot([Panel(x, y, marks)], height=160)
