"""Steps 11 to 13: where the limit holds, how sure that is, and which electrodes serve better."""

import math
from itertools import pairwise

import numpy as np

from ehvreport.physics.constants import Array
from ehvreport.physics.curves import first_peak, spans_within
from ehvreport.physics.induction import headroom
from ehvreport.sheet.blocks import Column, Table
from ehvreport.sheet.expr import Value
from ehvreport.sheet.figures import Axis, Band, Guide, Panel, Plot, Series
from ehvreport.sheet.functions import summation
from ehvreport.sheet.sheet import Sheet
from ehvreport.sheet.text import Phrase, Text
from ehvreport.studies.induced_voltage.distributed import Response, respond
from ehvreport.studies.induced_voltage.exposure import Exposure, T, between, km

_MOST_LISTED = 8
_PLOTTED_POINTS = 500
_ALIKE = 0.01
# The source puts its own accuracy at this.
_ACCURACY = Value(0.1, "%")


def _volts(value: float) -> Value:
    return Value(float(value) if value > 1e-7 else 0.0, "V", digits=4)


def _holding(exposure: Exposure, places: Array, voltage: Array) -> list[tuple[float, float]]:
    """Rounded inward, so that no printed stretch reaches beyond the true one."""
    length = exposure.case.length
    step = 10.0 ** (math.floor(math.log10(length / 3)) - 3)
    spans = []
    for start, end in spans_within(places, voltage, exposure.case.limit):
        inner = math.ceil(start / step) * step, length if end == length else math.floor(end / step) * step
        spans += [inner] if inner[0] < inner[1] else [(at, at) for at in exposure.places if start <= at <= end]
    return spans


def _listed(spans: list[tuple[float, float]]) -> list[Phrase]:
    return [between(start, end) if start < end else km(start) for start, end in spans]


def _where(exposure: Exposure, holding: list[tuple[float, float]], key: str) -> Text:
    limit, length = exposure.limit, exposure.case.length
    if holding == [(0, length)]:
        return T(f"{key}.everywhere", limit=limit, where=between(0, length))
    if not holding:
        return T(f"{key}.nowhere", limit=limit, where=between(0, length))
    edges = [0.0, *(edge for span in holding for edge in span), length]
    failing = [(start, end) for start, end in list(pairwise(edges))[::2] if start < end]
    return T(f"{key}.partly", limit=limit, holding=_listed(holding), failing=_listed(failing))


def judge(sheet: Sheet, exposure: Exposure, response: Response) -> list[tuple[float, float]]:
    """Returns the stretches on which the limit holds."""
    profile, limit = response.profile, exposure.limit
    highest = profile.max(axis=1)
    with sheet.step("profile", source=T("sources.step", number=10)):
        holding = _holding(exposure, response.places, highest)
        if holding:
            sheet.publish("within_limit", holding, "km")
        sheet.figure(T("figures.profile"), _plot(exposure, response, holding))
        peak = int(first_peak(highest))
        wire, at = exposure.labels[int(first_peak(profile[peak]))], Value(response.places[peak], "km", digits=3)
        for finding in _where(exposure, holding, "given"), T("highest", value=_volts(highest[peak]), wire=wire, at=at):
            sheet.say(finding)
            sheet.summarise(finding)
            sheet.conclude(finding)
        sheet.check("whole_line", _volts(highest.max()), "≤", limit.at(), where=between(0, exposure.case.length))
        at_points = np.abs(response.actual(response.causes.earthing_voltage))
        for k, place in enumerate(exposure.places):
            sheet.check(f"earthing_point[{k}]", _volts(at_points[k].max()), "≤", limit.at(), at=km(place))
        if limit.value / (1 + _ACCURACY.number.real) < highest.max() <= limit.value:
            sheet.warn(T("warnings.narrow", accuracy=_ACCURACY))
        _between_wires(sheet, exposure, response)
    return holding


def _between_wires(sheet: Sheet, exposure: Exposure, response: Response) -> None:
    voltages = response.actual(response.causes.profile)
    workable = voltages[np.abs(voltages).max(axis=1) <= exposure.case.limit]
    across = np.abs(workable[:, :, None] - workable[:, None, :]).max(initial=0)
    if across > exposure.case.limit:
        sheet.warn(T("warnings.between_wires", value=Value(across, "V", digits=2)))


def _plot(exposure: Exposure, response: Response, holding: list[tuple[float, float]]) -> Plot:
    places, profile, limit = response.places, response.profile, exposure.case.limit
    shown = np.isin(places, exposure.places) | (np.arange(len(places)) % max(len(places) // _PLOTTED_POINTS, 1) == 0)
    shown[-1] = True
    worst = response.at_worst_lag(response.causes.profile).max(axis=1)
    marks: list[Series | Guide | Band] = [Band("x", *span, T("legend.holds"), "good") for span in holding]
    for i, label in enumerate(exposure.labels):
        marks.append(Series(places[shown], profile[shown, i], T("legend.wire", wire=label), "line", i))
    marks.append(Series(places[shown], worst[shown], T("legend.worst"), "dotted", 7))
    if exposure.places:
        at_points = np.abs(response.actual(response.causes.earthing_voltage)).max(axis=1)
        marks.append(Series(np.array(exposure.places), at_points, T("legend.points"), "points", 6))
    marks.append(Guide("y", limit, T("legend.limit", limit=exposure.limit), "limit"))
    top = max(worst.max(), limit)
    is_steep = top > 20 * limit
    y = Axis(T("axes.voltage"), "V", (limit / 10, 1.6 * top) if is_steep else (0, 1.08 * top), log=is_steep)
    return Plot([Panel(Axis(T("axes.distance"), "km", (-0.01 * places[-1], 1.01 * places[-1])), y, marks)])


def worst_case(sheet: Sheet, exposure: Exposure, response: Response, holding: list[tuple[float, float]]) -> None:
    causes, limit = response.causes, exposure.case.limit
    with sheet.step("worst_case", source=T("sources.step", number=10)):
        by_voltage, by_current = (sheet.symbol(name, unit="V") for name in ("U_by_voltage", "U_by_current"))
        formula = abs(by_voltage) + summation(abs(by_current), sheet.symbol("live_number"))
        sheet.statement(sheet.symbol("U_worst", unit="V"), formula)
        worst = response.at_worst_lag(causes.profile)
        sheet.publish("U_max_worst_lag", worst.max(axis=0), "V")
        sure = _holding(exposure, response.places, worst.max(axis=1))
        finding = _where(exposure, sure, "worst")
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
        table = sheet.table(
            T("tables.worst"),
            Column(T("columns.place"), places),
            Column(
                T("columns.voltage"), [_volts(np.abs(response.actual(U)).max()).number for U in voltages], "V", digits=4
            ),
            Column(
                T("columns.worst"), [_volts(response.at_worst_lag(U).max()).number for U in voltages], "V", digits=4
            ),
            Column(T("columns.headroom"), [_current_cell(current) for current in given], "A", digits=4),
            Column(T("columns.worst_headroom"), [_current_cell(current) for current in at_worst], "A", digits=4),
        )
        if len(places) <= _MOST_LISTED:
            sheet.summarise(Table(table.caption, [*table.columns[:3], table.columns[4]]))
    sheet.summarise(T("measure_first"))


def _current_cell(current: float | None) -> Text | float:
    return T("headroom.none") if current is None else current if math.isfinite(current) else T("headroom.any")


def compare_electrodes(sheet: Sheet, exposure: Exposure) -> None:
    with sheet.step("electrodes", source=T("sources.step", number=10)):
        if len(exposure.dead) == 1 or not any(point.resistance for point in exposure.case.earthing):
            sheet.say(T("electrodes.no_choice"))
            return
        responses = {kind: respond(exposure, kind) for kind in ("common", "separate")}
        on_line = np.array([response.profile.max() for response in responses.values()])
        at_points = np.array([np.abs(r.actual(r.causes.earthing_voltage)).max() for r in responses.values()])
        for kind, value in zip(responses, on_line, strict=True):
            sheet.publish(f"U_max_{kind}", value, "V")
        sheet.table(
            T("tables.electrodes"),
            Column(T("columns.electrode"), [T(f"electrodes.{kind}") for kind in responses]),
            Column(T("columns.at_points"), at_points, "V", digits=4),
            Column(T("columns.on_line"), on_line, "V", digits=4),
        )
        for key, (common, separate) in (("at_points", at_points), ("on_line", on_line)):
            is_alike = abs(common - separate) <= _ALIKE * max(common, separate) + 1e-7
            better = "alike" if is_alike else "common_better" if common < separate else "separate_better"
            where = T(f"electrodes.{key}")
            finding = T(f"electrodes.{better}", where=where, common=_volts(common), separate=_volts(separate))
            sheet.say(finding)
            sheet.conclude(finding)
