"""Step 6: the three-phase solution, with each phase open in turn."""

from dataclasses import dataclass

import numpy as np

from ehvreport.physics.curves import first_peak
from ehvreport.sheet.blocks import Column, Table
from ehvreport.sheet.expr import Sym
from ehvreport.sheet.figures import Axis, Guide, Panel, Plot, Series
from ehvreport.sheet.sheet import Sheet
from ehvreport.spec.line import PHASES
from ehvreport.studies.open_phase.drawings import phase_curves
from ehvreport.studies.open_phase.equivalent import Estimate
from ehvreport.studies.open_phase.setup import Setup, T

_SAMPLES = 400


@dataclass(frozen=True)
class OpenPhases:
    """Sweeps over the phases. `worst_arc` covers the ends too, where the spec does not place the fault."""

    per_unit: Sym
    arc: Sym | None
    worst_arc: Sym | None
    table: Table


def solve_phases(sheet: Sheet, setup: Setup, estimate: Estimate) -> OpenPhases:
    with sheet.step("solution", source=T("sources.follows", first=2, last=4)):
        sheet.say(T(f"solution.{setup.case.mode}"))
        sheet.say(T("solution.worst_phase"))
        shares, voltages = setup.circuit.profile(_SAMPLES)
        places, profile = shares * setup.l.value, np.abs(voltages)
        U = sheet.symbol("U_open", profile.max(axis=-1), "kV")
        sheet.publish("U_open", U.value, "kV")
        per_unit = sheet.show("u_open", U / setup.U_phase, "pu", digits=4, point=int(first_peak(U.value)))
        sheet.publish("U_open_pu", per_unit.value, "pu")
        arc = sheet.symbol("I_arc", setup.circuit.arc_current(setup.fault), "A") if setup.arc_limit else None
        is_anywhere = arc and setup.case.fault_at is None
        worst_arc = sheet.symbol("I_arc_worst", setup.worst_arc(setup.circuit), "A") if is_anywhere else None
        phase, arcs = Column(T("columns.open_phase"), list(PHASES)), [sym for sym in (arc, worst_arc) if sym]
        for sym in arcs:
            sheet.publish(sym.name, sym.value, "A")
        where = Column(T("columns.where"), places[first_peak(profile.T)], "km", digits=3)
        table = sheet.table(T("tables.phases"), phase, U, per_unit, where, *arcs)
        if estimate.voltage:
            sheet.say(T("solution.estimate", voltage=estimate.voltage))
        if estimate.arc:
            sheet.say(T("solution.arc_estimate", current=estimate.arc))
        if setup.own != "ideal":
            sheet.say(T("solution.compare"))

        marks: list[Series | Guide] = [*phase_curves(places, profile)]
        if (limit := setup.voltage_limit.value * setup.U_phase.value) < 1.5 * profile.max():
            marks.append(Guide("y", limit, T("legend.limit"), "limit"))
        panel = Panel(Axis(T("axes.distance"), "km"), Axis(T("axes.voltage"), "kV"), marks)
        sheet.figure(T("figures.profile"), Plot([panel], height=150))
    return OpenPhases(per_unit, arc, worst_arc, Table(table.caption, [phase, *map(Column.of, (U, per_unit, *arcs))]))
