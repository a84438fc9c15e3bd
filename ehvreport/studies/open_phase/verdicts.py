"""Step 9: the checks, and the designer's three questions."""

from ehvreport.sheet.blocks import Column
from ehvreport.sheet.expr import Value
from ehvreport.sheet.sheet import Sheet
from ehvreport.sheet.text import Text
from ehvreport.studies.open_phase.equivalent import Estimate
from ehvreport.studies.open_phase.neutral import Best
from ehvreport.studies.open_phase.setup import SCHEMES, Setup, T, km, scheme_name
from ehvreport.studies.open_phase.solution import OpenPhases
from ehvreport.studies.open_phase.sweeps import Curves

# Capacitances and reactances are seldom known better than this.
_LEAST_DETUNING = Value(0.01, "%")


def judge(sheet: Sheet, setup: Setup, estimate: Estimate, phases: OpenPhases) -> None:
    highest = Value(phases.per_unit.value.max(), "pu", digits=3)
    if not sheet.check("open_voltage", highest, "≤", setup.voltage_limit.at()) and highest.number.real > 1:
        sheet.warn(T("warnings.linear", voltage=highest))
    if phases.arc and setup.arc_limit:
        arc, at = Value(phases.arc.value.max(), "A", digits=3), km(setup.fault * setup.l.value)
        worst = (phases.worst_arc or phases.arc).value.max()
        if sheet.check("arc_current", arc, "≤", setup.arc_limit.at(), at=at) and worst > setup.arc_limit.value:
            sheet.warn(T("warnings.end_fault", current=Value(worst, "A", digits=3), limit=setup.arc_limit))
    if setup.case.reactors:
        sheet.check("detuned", Value(estimate.detuning.value, "%", digits=3), "≥", _LEAST_DETUNING)


def conditions(setup: Setup) -> Text:
    """What the three answers rest on."""
    if not setup.arc_limit or not setup.angle:
        return T("conditions.energise", voltage=setup.voltage_limit)
    fault = T(
        "conditions.anywhere" if setup.case.fault_at is None else "conditions.at", at=km(setup.fault * setup.l.value)
    )
    load = T("conditions.loaded" if setup.angle.value else "conditions.unloaded", angle=setup.angle)
    return T("conditions.reclose", voltage=setup.voltage_limit, current=setup.arc_limit, fault=fault, load=load)


def needed_transposition(sheet: Sheet, setup: Setup, curves: dict[str, Curves], best: dict[str, Best]) -> Text:
    circuits = {name: setup.with_scheme(name) for name in setup.schemes}
    voltages = {name: float(setup.per_unit(circuit).max()) for name, circuit in circuits.items()}
    arcs = {name: float(setup.worst_arc(circuit).max()) for name, circuit in circuits.items() if setup.arc_limit}
    columns = [Column(T("columns.voltage"), list(voltages.values()), "pu", digits=3)]
    columns += [Column(T("columns.arc"), list(arcs.values()), "A", digits=3)] if arcs else []
    if best:
        X_N = [found.ratio * complex(setup.circuit.reactors[0].phase_leg).imag for found in best.values()]
        columns.append(Column(T("columns.best_neutral"), X_N, "ohm", digits=3))
        columns.append(Column(T("columns.best_voltage"), [found.per_unit for found in best.values()], "pu", digits=3))
        columns.append(Column(T("columns.best_arc"), [found.arc for found in best.values()], "A", digits=3))
    sheet.table(T("tables.schemes"), Column(T("columns.scheme"), [scheme_name(name) for name in circuits]), *columns)

    def meets(per_unit: float, arc: float) -> bool:
        return bool(per_unit <= setup.voltage_limit.value and (not setup.arc_limit or arc <= setup.arc_limit.value))

    as_it_is = next((name for name in SCHEMES if meets(voltages[name], arcs.get(name, 0))), None)
    tuned = next((name for name in SCHEMES if best and meets(best[name].per_unit, best[name].arc)), None)
    if as_it_is:
        answer = T("needed.as_it_is", amount=T(f"needed.{as_it_is}"))
    elif tuned:
        reactance, arc = best[tuned].reactances(setup), Value(best[tuned].arc, "A", digits=3)
        answer = T("needed.with_neutral", amount=T(f"needed.{tuned}"), reactance=reactance, current=arc)
    else:
        answer = T("needed.no_scheme")
    if curves["none"].bands:
        answer = T("needed.widths", answer=answer, none=km(curves["none"].width, 3), full=km(curves["full"].width, 3))
    sheet.say(answer)
    return answer
