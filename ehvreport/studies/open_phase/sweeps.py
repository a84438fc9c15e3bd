"""Step 7: the voltage against length and against compensation."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from ehvreport.physics.constants import Array
from ehvreport.physics.curves import Scan, scan, spans_within
from ehvreport.sheet.blocks import Column
from ehvreport.sheet.expr import Value
from ehvreport.sheet.figures import Axis, Band, Guide, Panel, Plot, Series
from ehvreport.sheet.sheet import Sheet
from ehvreport.sheet.text import Phrase, Text
from ehvreport.spec.line import PHASES
from ehvreport.studies.open_phase.drawings import phase_curves
from ehvreport.studies.open_phase.equivalent import Estimate
from ehvreport.studies.open_phase.reactors import Compensation
from ehvreport.studies.open_phase.setup import ACTUAL, PAPER, SCHEMES, Setup, T, km, scheme_name

# A peak is about 1/quality wide, so steps of this share of the length do not skip one.
_STEP = 0.0025
_FEWEST_POINTS, _MOST_POINTS = 500, 3000


@dataclass(frozen=True)
class Curves:
    """One scheme's voltages in per unit, and the bands in which some phase is above the limit."""

    scan: Scan
    bands: list[tuple[float, float]]

    @property
    def width(self) -> float:
        return sum(end - start for start, end in self.bands)

    def described(self, unit: str) -> Phrase:
        """A band that runs off the range's edge does not end there."""
        texts = []
        for start, end in self.bands:
            edges = ("from_edge" if start == self.scan.places[0] else "") + (
                "to_edge" * int(end == self.scan.places[-1])
            )
            words = {"start": Value(start, unit, digits=4), "end": Value(end, unit, digits=4)}
            texts.append(T(f"bands.{edges or 'inside'}", **words))
        return texts or T("bands.none")


def _curves(setup: Setup, voltages: Callable[[Array], Array], start: float, end: float) -> Curves:
    count = int(np.clip(math.log(end / start) / _STEP, _FEWEST_POINTS, _MOST_POINTS))
    found = scan(voltages, np.geomspace(start, end, count))
    # Beside a resonance the inverse of the voltage is nearly straight, so that is what is interpolated.
    inverse = 1 / np.maximum(found.values.max(axis=1), 1e-12)
    return Curves(found, spans_within(found.places, inverse, 1 / setup.voltage_limit.value))


def _by_length(setup: Setup, scheme: str, start: float, end: float) -> Curves:
    circuit = setup.with_scheme(scheme)
    return _curves(setup, lambda lengths: setup.per_unit(replace(circuit, length=lengths)), start, end)


def _by_compensation(setup: Setup, scheme: str, degree: float) -> Curves:
    circuit = setup.with_scheme(scheme)

    def voltages(degrees: Array) -> Array:
        k = degree / degrees
        scaled = [replace(r, phase_leg=k * r.phase_leg, neutral_leg=k * r.neutral_leg) for r in circuit.reactors]
        return setup.per_unit(replace(circuit, reactors=scaled))

    return _curves(setup, voltages, min(0.4, 0.8 * degree), max(1.5, 1.2 * degree))


def _range_about(setup: Setup, estimate: Estimate) -> tuple[float, float]:
    """Holds this line and, if it is not far off, the resonance."""
    l = setup.l.value
    critical = float(np.clip(estimate.resonance_length.value, l / 10, 5 * l)) if estimate.resonance_length else l
    return 0.5 * min(l, critical), 1.5 * max(l, critical)


def sweep(sheet: Sheet, setup: Setup, shunts: Compensation, estimate: Estimate) -> tuple[dict[str, Curves], Text]:
    """Each scheme's curves against length, and the answer to how far this line is from resonance."""
    stated, about = setup.case.sweep, _range_about(setup, estimate)
    start, end = (stated.start, stated.end) if stated else about
    sheet.setting(T("inputs.sweep"), T("bands.inside", start=km(start), end=km(end)), assumed=not stated)
    with sheet.step("sweep", source=PAPER):
        curves = {name: _by_length(setup, name, start, end) for name in setup.schemes}
        own = Guide("x", setup.l.value, T("legend.this_line"))
        sheet.figure(T("figures.by_length"), _plot(setup, curves, Axis(T("axes.length"), "km", (start, end)), own))
        _tabulate(sheet, curves, "km", T("tables.critical_lengths"))
        if stated:
            _publish(sheet, curves)
        if not any(peak for name in SCHEMES for peak in curves[name].scan.peaks):
            (sheet.warn if stated and shunts.groups else sheet.say)(
                T("sweep.no_resonance", start=km(start), end=km(end))
            )
        else:
            sheet.say(T("sweep.linear"))

        # The line's own distance from resonance must not hang on the range that was asked for.
        finding = _distance(sheet, setup, _by_length(setup, setup.own, *about) if stated else curves[setup.own])
        sheet.say(finding)

        if shunts.degree:
            sheet.say(T("sweep.compensation"))
            degree = shunts.degree.value
            by_degree = {name: _by_compensation(setup, name, degree) for name in setup.schemes}
            own = Guide("x", degree, T("legend.this_line"))
            sheet.figure(T("figures.by_compensation"), _plot(setup, by_degree, Axis(T("axes.compensation"), "%"), own))
            _tabulate(sheet, by_degree, "%", T("tables.critical_degrees"))
    return curves, finding


def _publish(sheet: Sheet, curves: dict[str, Curves]) -> None:
    for name, found in curves.items():
        # To the metre: on a peak's flat top, the last digits would differ between machines.
        peaks = {phase: round(peak) for phase, peak in zip(PHASES, found.scan.peaks, strict=True) if peak}
        if len(peaks) == len(PHASES):
            sheet.publish(f"resonance_length_{name}", list(peaks.values()), "km")
        else:
            for phase, peak in peaks.items():
                sheet.publish(f"resonance_length_{name}_{phase}", peak, "km")
        if found.bands:
            sheet.publish(f"danger_band_{name}", np.round(found.bands), "km")


def _tabulate(sheet: Sheet, curves: dict[str, Curves], unit: str, caption: Text) -> None:
    sheet.table(
        caption,
        Column(T("columns.scheme"), [scheme_name(name) for name in curves]),
        *(
            Column(T("columns.peak", phase=phase), [found.scan.peaks[p] for found in curves.values()], unit, digits=4)
            for p, phase in enumerate(PHASES)
        ),
        Column(T("columns.band"), [found.described(unit) for found in curves.values()]),
        Column(T("columns.width"), [found.width for found in curves.values()], unit, digits=4),
    )


def _distance(sheet: Sheet, setup: Setup, own: Curves) -> Text:
    l, places = setup.l.value, own.scan.places
    peaks = [peak for peak in own.scan.peaks if peak]
    if peaks:
        nearest = min(peaks, key=lambda peak: abs(peak - l))
        resonance = T("distance.resonance", length=km(nearest), gap=km(abs(round(nearest - l, -1)), 3))
    else:
        resonance = T("distance.no_resonance", start=km(places[0]), end=km(places[-1]))
    if not own.bands:
        return T("distance.no_band", resonance=resonance)
    gap = min(max(start - l, l - end, 0) for start, end in own.bands)
    sheet.publish("distance_to_band", round(gap), "km")
    if not gap:
        return T("distance.within", resonance=resonance, band=own.described("km"), l=setup.l)
    return T("distance.outside", resonance=resonance, band=own.described("km"), l=setup.l, gap=km(gap, 3))


def _plot(setup: Setup, curves: dict[str, Curves], x: Axis, own: Guide) -> Plot:
    limit = setup.voltage_limit.value
    top = min(max(4.0, 2 * limit), 1.15 * max(limit, *(found.scan.values.max() for found in curves.values())))
    panels = []
    for name, found in curves.items():
        marks: list[Series | Guide | Band] = [Band("x", *band, T("legend.band")) for band in found.bands]
        marks += phase_curves(found.scan.places, np.minimum(found.scan.values, 2 * top).T)
        marks += [Guide("y", limit, T("legend.limit"), "limit"), own]
        title = T("legend.actual") if name == ACTUAL else T("legend.scheme", scheme=scheme_name(name))
        panels.append(Panel(x, Axis(T("axes.per_unit"), "pu", (0, top)), marks, title))
    return Plot(panels, columns=2, height=135)
