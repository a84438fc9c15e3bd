"""Steps 11 and 13: where the limit holds, and which electrodes serve better."""

from dataclasses import replace

import numpy as np

from ehvreport.physics.constants import Array
from ehvreport.physics.curves import first_peak, spans_within
from ehvreport.sheet.blocks import Column
from ehvreport.sheet.expr import Value
from ehvreport.sheet.figures import Axis, Band, Guide, Panel, Plot, Series
from ehvreport.sheet.sheet import Sheet
from ehvreport.sheet.text import Text
from ehvreport.studies.induced_voltage.distributed import Response, respond
from ehvreport.studies.induced_voltage.exposure import Exposure, T, between, km
from ehvreport.studies.induced_voltage.stretches import holding_spans, volts, where_it_holds

_PLOTTED_POINTS = 500
_ALIKE = 0.01
_MOST_NAMED = 4
# Stretches that span less of the line than this get a closer view.
_SLIVER = 0.1
# The source puts its own accuracy at this.
_ACCURACY = Value(0.1, "%")


def judge(sheet: Sheet, exposure: Exposure, response: Response) -> list[tuple[float, float]]:
    """Returns the stretches on which the limit holds."""
    profile, limit = response.profile, exposure.limit
    highest = profile.max(axis=1)
    with sheet.step("profile", source=T("sources.step", number=10)):
        holding = holding_spans(exposure, response.places, highest)
        if holding:
            sheet.publish("within_limit", holding, "km")
        sheet.figure(T("figures.profile"), _plot(exposure, response, holding))
        peak = int(first_peak(highest))
        wire, at = exposure.labels[int(first_peak(profile[peak]))], Value(response.places[peak], "km", digits=3)
        for finding in (
            where_it_holds(exposure, holding, "given"),
            T("highest", value=volts(highest[peak]), wire=wire, at=at),
        ):
            sheet.say(finding)
            sheet.summarise(finding)
            sheet.conclude(finding)
        sheet.summarise(_conditions(exposure))
        sheet.check("whole_line", volts(highest.max()), "≤", limit.at(), where=between(0, exposure.case.length))
        for k, place in enumerate(exposure.places):
            sheet.check(f"earthing_point[{k}]", volts(response.at_points[k].max()), "≤", limit.at(), at=km(place))
        if limit.value / (1 + _ACCURACY.number.real) < highest.max() <= limit.value:
            sheet.warn(T("warnings.narrow", accuracy=_ACCURACY))
        _between_wires(sheet, exposure, response)
    return holding


def _conditions(exposure: Exposure) -> Text:
    """What the verdict rests on, for a reader who stops at the first page."""
    points, currents = exposure.case.earthing, [Value(float(run.current), "A", digits=6) for run in exposure.runs]
    listed = [
        T(f"conditions.{point.electrode}", at=km(at), resistance=Value(float(point.resistance), "ohm", digits=6))
        for at, point in zip(exposure.places, points, strict=True)
    ]
    key = "unearthed" if not points else "listed" if len(points) <= _MOST_NAMED else "many"
    return T(f"conditions.{key}", currents=currents, points=listed, count=len(points))


def _between_wires(sheet: Sheet, exposure: Exposure, response: Response) -> None:
    places, limit, highest = response.places, exposure.case.limit, response.profile.max(axis=1)
    # The difference is often greatest at a stretch's very edge, which lies between the samples.
    workable = np.array([*places[highest <= limit], *np.ravel(spans_within(places, highest, limit))])
    if not len(workable):
        return
    voltages = np.transpose([np.interp(workable, places, U) for U in response.actual(response.causes.profile).T])
    across = np.abs(voltages[:, :, None] - voltages[:, None, :])
    if across.max() > limit:
        place, *wires = np.unravel_index(first_peak(across.ravel()), across.shape)
        at, value = Value(float(workable[place]), "km", digits=4), Value(across.max(), "V", digits=3)
        finding = T("warnings.between_wires", value=value, wires=[exposure.labels[i] for i in wires], at=at)
        sheet.warn(finding)
        sheet.conclude(finding)


def _plot(exposure: Exposure, response: Response, holding: list[tuple[float, float]]) -> Plot:
    places, limit = response.places, exposure.case.limit
    shown = np.isin(places, exposure.places) | (np.arange(len(places)) % max(len(places) // _PLOTTED_POINTS, 1) == 0)
    shown[-1] = True
    top = max(response.worst_profile.max(), limit)
    is_steep = top > 20 * limit
    y = Axis(T("axes.voltage"), "V", (limit / 10, 1.6 * top) if is_steep else (0, 1.08 * top), log=is_steep)
    x = Axis(T("axes.distance"), "km", (-0.01 * places[-1], 1.01 * places[-1]))
    panels = [Panel(x, y, _marks(exposure, response, holding, shown))]
    if holding and 0.002 < (width := holding[-1][1] - holding[0][0]) / places[-1] < _SLIVER:
        start, end = max(holding[0][0] - width, 0), min(holding[-1][1] + width, places[-1])
        near = _marks(exposure, response, holding, (start <= places) & (places <= end))
        panels.append(Panel(replace(x, limits=(start, end)), Axis(y.label, "V", (0, 2 * limit)), near))
    return Plot(panels, columns=len(panels))


def _marks(
    exposure: Exposure, response: Response, holding: list[tuple[float, float]], shown: Array
) -> list[Series | Guide | Band]:
    places, profile, limit = response.places, response.profile, exposure.case.limit
    worst = response.worst_profile.max(axis=1)
    marks: list[Series | Guide | Band] = [Band("x", *span, T("legend.holds"), "good") for span in holding]
    for i, label in enumerate(exposure.labels):
        marks.append(Series(places[shown], profile[shown, i], T("legend.wire", wire=label), "line", i))
    marks.append(Series(places[shown], worst[shown], T("legend.worst"), "dotted", 7))
    if exposure.places:
        at_points = response.at_points.max(axis=1)
        marks.append(Series(np.array(exposure.places), at_points, T("legend.points"), "points", 6))
    return [*marks, Guide("y", limit, T("legend.limit", limit=exposure.limit), "limit")]


def compare_electrodes(sheet: Sheet, exposure: Exposure, actual: Response) -> None:
    with sheet.step("electrodes", source=T("sources.step", number=10)):
        if len(exposure.dead) == 1 or not any(point.resistance for point in exposure.case.earthing):
            sheet.say(T("electrodes.no_choice"))
            return
        responses = {kind: respond(exposure, kind) for kind in ("common", "separate")}
        on_line = np.array([response.profile.max() for response in responses.values()])
        at_points = np.array([response.at_points.max() for response in responses.values()])
        for kind, value in zip(responses, on_line, strict=True):
            sheet.publish(f"U_max_{kind}", value, "V")
            if actual.profile.max() <= exposure.case.limit < value:
                sheet.summarise(T(f"electrodes.{kind}_fails", value=volts(value)))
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
            finding = T(f"electrodes.{better}", where=where, common=volts(common), separate=volts(separate))
            sheet.say(finding)
            sheet.conclude(finding)
