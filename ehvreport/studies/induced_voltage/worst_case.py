"""Step 12: the voltage at any angle and any size of the live currents."""

import math

import numpy as np

from ehvreport.physics.constants import Array
from ehvreport.physics.curves import first_peak
from ehvreport.physics.induction import headroom
from ehvreport.sheet.blocks import Column, Table
from ehvreport.sheet.expr import Sym, Value
from ehvreport.sheet.functions import summation, total
from ehvreport.sheet.sheet import Sheet
from ehvreport.sheet.text import Phrase, Text
from ehvreport.studies.induced_voltage.distributed import Response
from ehvreport.studies.induced_voltage.exposure import Exposure, T, km
from ehvreport.studies.induced_voltage.stretches import holding_spans, volts, where_it_holds

_MOST_LISTED, _MOST_WORKED = 8, 4
_BEYOND_ANY_LOAD = Value(1e4, "A")


def any_load(sheet: Sheet, exposure: Exposure, response: Response, holding: list[tuple[float, float]]) -> None:
    causes, limit = response.causes, exposure.case.limit
    with sheet.step("worst_case", source=T("sources.step", number=10)):
        by_voltage, by_current = (sheet.symbol(name, unit="V") for name in ("U_by_voltage", "U_by_current"))
        formula = by_voltage + summation(by_current, sheet.symbol("live_number"))
        sheet.statement(sheet.symbol("U_worst", unit="V"), formula)
        worst = response.worst_profile
        _work_highest(sheet, exposure, response)
        sheet.publish("U_max_worst_lag", worst.max(axis=0), "V")
        sure = holding_spans(exposure, response.places, worst.max(axis=1))
        finding = where_it_holds(exposure, sure, "worst")
        if sure != holding == [(0, exposure.case.length)]:
            sheet.warn(finding)
        else:
            sheet.say(finding)
            if sure != holding:
                sheet.summarise(finding)
        sheet.conclude(finding)

        # Live currents rise together, in the given proportion or, if none is given, alike.
        shares = (
            response.weights[1:] / response.weights[1:].max()
            if response.weights[1:].any()
            else np.ones(len(exposure.runs))
        )
        places: list[Phrase] = [T("whole_line"), *(T("point", at=km(at)) for at in exposure.places)]
        voltages = [causes.profile, *np.moveaxis(causes.earthing_voltage, 1, 0)]
        given = [headroom(U[0], np.tensordot(shares, U[1:], 1), limit) for U in voltages]
        at_worst = [headroom(np.abs(U[0]), np.tensordot(shares, np.abs(U[1:]), 1), limit) for U in voltages]
        for name, current in (("limit_current", given[0]), ("limit_current_worst_lag", at_worst[0])):
            if current is not None and math.isfinite(current):
                sheet.publish(name, current, "A")
        sheet.say(T("headroom.several" if len(shares) > 1 else "headroom.one"))
        _work_headroom(sheet, exposure, response)
        table = sheet.table(
            T("tables.worst"),
            Column(T("columns.place"), places),
            Column(
                T("columns.voltage"), [volts(np.abs(response.actual(U)).max()).number for U in voltages], "V", digits=4
            ),
            Column(T("columns.worst"), [volts(response.at_worst_lag(U).max()).number for U in voltages], "V", digits=4),
            Column(T("columns.headroom"), [_current_cell(exposure, current) for current in given], "A", digits=4),
            Column(
                T("columns.worst_headroom"), [_current_cell(exposure, current) for current in at_worst], "A", digits=4
            ),
        )
        if len(places) <= _MOST_LISTED:
            sheet.summarise(Table(table.caption, [*table.columns[:3], table.columns[4]]))


def _parts_at(sheet: Sheet, exposure: Exposure, response: Response, key: str, ranking: Array) -> tuple[Sym, list[Sym]]:
    """Names the wire and the place where `ranking` is highest, and gives the voltage's parts there."""
    place, wire = divmod(int(first_peak(ranking.ravel())), ranking.shape[1])
    sheet.say(T(f"parts.{key}", wire=exposure.labels[wire], at=Value(response.places[place], "km", digits=3)))
    own, *others = (volts(size).number for size in response.weights * np.abs(response.causes.profile[:, place, wire]))
    by_current = [sheet.symbol("U_by_current", size, "V", label=str(k + 1)) for k, size in enumerate(others)]
    return sheet.symbol("U_by_voltage", own, "V"), by_current


def _work_highest(sheet: Sheet, exposure: Exposure, response: Response) -> None:
    if len(exposure.runs) <= _MOST_WORKED:
        own, others = _parts_at(sheet, exposure, response, "highest", response.worst_profile)
        sheet.show("U_worst", total([own, *others]), "V", digits=4)


def _work_headroom(sheet: Sheet, exposure: Exposure, response: Response) -> None:
    unloaded = np.abs(response.causes.profile[0])
    loaded = response.worst_profile - unloaded
    if unloaded.max() >= exposure.case.limit:
        sheet.say(T("headroom.unloaded", value=volts(unloaded.max())))
    elif loaded.max() > 1e-4 and len(exposure.runs) <= _MOST_WORKED:
        own, others = _parts_at(sheet, exposure, response, "first", loaded / (exposure.case.limit - unloaded))
        largest = int(response.weights[1:].argmax()) + 1
        current = sheet.symbol("I_live", response.weights[largest], "A", label=str(largest))
        sheet.show("I_at_limit", (exposure.limit - own) / total(others) * current, "A", digits=4)


def _current_cell(exposure: Exposure, current: float | None) -> Text | float:
    if current is None:
        return T("headroom.none")
    if current > max(_BEYOND_ANY_LOAD.number.real, *(10 * run.current for run in exposure.runs)):
        return T("headroom.any")
    return current
