"""Identified values beside the design's, and which of them the measurements determine."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ehvreport.sheet.blocks import Column, Table
from ehvreport.sheet.evaluate import evaluate
from ehvreport.sheet.expr import Number, Numeric, Sym, Value
from ehvreport.sheet.figures import Axis, Guide, Panel, Plot, Series
from ehvreport.sheet.functions import greatest
from ehvreport.sheet.sheet import Sheet
from ehvreport.sheet.text import Text
from ehvreport.studies.identification.setup import T

DETERMINED = Value(0.1, "%")
CIRCUITS = ("I", "II")
# X1 goes with the logarithm of the spacing: to move it this far, the spacing must about double.
_UNLIKE = 0.12
_LEAST_NARROWING = 1.2


@dataclass(frozen=True)
class Estimate:
    """One real value with its 95 % interval."""

    symbol: Sym
    design: float
    low: float
    high: float

    @property
    def spread(self) -> float:
        """The interval's farther end, as a share of the value."""
        value = self.symbol.value
        return float(max(self.high - value, value - self.low) / max(abs(value), 1e-300))

    @property
    def is_determined(self) -> bool:
        return self.spread <= DETERMINED.number.real

    @property
    def sign(self) -> Text:
        return T("sign", symbol=self.symbol)


def real_and_imaginary(
    sheet: Sheet, names: tuple[str, str], unit: str, label: str, design: complex, found: Sequence[Numeric]
) -> list[Estimate]:
    """`found` is the value and the two ends of its interval."""
    value, low, high = found
    return [
        Estimate(sheet.symbol(name, part(value), unit, label=label, digits=4), *map(part, (design, low, high)))
        for name, part in zip(names, (_real, _imaginary), strict=True)
    ]


def _real(number: complex) -> float:
    return float(number.real)


def _imaginary(number: complex) -> float:
    return float(number.imag)


def comparison(caption: Text, estimates: Sequence[Estimate]) -> Table:
    def values(numbers: list[float], digits: int) -> list[Value]:
        return [Value(number, e.symbol.unit, digits=digits) for number, e in zip(numbers, estimates, strict=True)]

    return Table(
        caption,
        [
            Column(T("columns.quantity"), [e.sign for e in estimates]),
            Column(T("columns.design"), values([e.design for e in estimates], 4)),
            Column(T("columns.identified"), [e.symbol.at() for e in estimates]),
            Column(T("columns.low"), values([e.low for e in estimates], 4)),
            Column(T("columns.high"), values([e.high for e in estimates], 4)),
            Column(T("columns.determined"), [T("yes" if e.is_determined else "no") for e in estimates]),
        ],
    )


def error_bars(estimates: Sequence[Estimate]) -> Plot:
    shown = [e for e in estimates if abs(e.design) > 0]
    middle, low, high = np.array([np.array([e.symbol.value, e.low, e.high]) / e.design - 1 for e in shown]).T
    marks: list[Series | Guide] = [Guide("y", 0.0, T("legend.design"))]
    for colour, (key, wanted) in enumerate((("determined", True), ("undetermined", False))):
        if len(at := np.flatnonzero([e.is_determined == wanted for e in shown])):
            marks.append(Series(at, middle[at], T(f"legend.{key}"), "points", colour, (low[at], high[at])))
    x = Axis(T("axes.quantity"), categories=[e.sign for e in shown])
    return Plot([Panel(x, Axis(T("axes.deviation"), "%"), marks)], height=165)


def what_is_determined(estimates: Sequence[Estimate]) -> Text:
    known, unknown = ([e.sign for e in estimates if e.is_determined == wanted] for wanted in (True, False))
    key = "some" if known and unknown else "all" if known else "none"
    return T(f"determined.{key}", known=known, unknown=unknown, limit=DETERMINED)


def what_differs(estimates: Sequence[Estimate]) -> Text:
    differing = [e for e in estimates if e.is_determined and e.design and not e.low <= e.design <= e.high]
    shares = [Value(e.symbol.value / e.design - 1, "%", digits=2) for e in differing]
    listed = [T("differs.by", symbol=e.symbol, share=share) for e, share in zip(differing, shares, strict=True)]
    return T("differs.some", listed=listed) if listed else T("differs.none")


def _ends(sheet: Sheet, e: Estimate) -> list[Sym]:
    named = {"bound_low": e.low, "bound_high": e.high, "by_design": e.design}
    return [sheet.symbol(name, value, e.symbol.unit) for name, value in named.items()]


def _check_reactance(sheet: Sheet, estimates: Sequence[Estimate]) -> None:
    worst = max((e for e in estimates if e.symbol.name.startswith("X1")), key=lambda e: round(e.spread, 9))
    (low, high, _), value = _ends(sheet, worst), worst.symbol
    sheet.say(T("spread", symbol=value, limit=DETERMINED))
    spread = sheet.show("spread", greatest(high - value, value - low) / abs(value), "%", digits=3)
    sheet.check("x1_determined", spread.at(), "≤", DETERMINED)


def _how_to_improve(sheet: Sheet, estimates: Sequence[Estimate], snapshots: int) -> Text | None:
    """An interval narrows with the errors, with the load, and with the root of the number of snapshots."""
    wanting = [e for e in estimates if not e.is_determined and e.design]
    if not wanting:
        return None
    worst = max(wanting, key=lambda e: round((e.high - e.low) / abs(e.design), 9))
    low, high, design = _ends(sheet, worst)
    sheet.say(T("widest", symbol=worst.symbol))
    ratio = (high - low) / (2 * abs(design) * Number(100 * DETERMINED.number.real, "%"))
    factor = sheet.show("narrowing", ratio if evaluate(ratio) > _LEAST_NARROWING else _LEAST_NARROWING, digits=3)
    count = sheet.show("snapshots_needed", sheet.symbol("snapshots", snapshots) * factor**2, digits=3)
    return T(
        "improve",
        symbol=worst.symbol,
        count=math.ceil(float(f"{count.value:.1e}")),
        factor=replace(factor.at(), digits=2),
    )


def present(
    sheet: Sheet, table: Table, estimates: Sequence[Estimate], snapshots: int, *, has_zero_sequence: bool
) -> None:
    """Makes these the case's answer."""
    _check_reactance(sheet, estimates)
    unknown = [e for e in estimates if not e.is_determined]
    lacks_earth_current = not has_zero_sequence and any(e.symbol.name[1] == "0" for e in unknown)
    findings = [
        what_is_determined(estimates),
        what_differs(estimates),
        _how_to_improve(sheet, estimates, snapshots),
        T("improve_zero") if lacks_earth_current else None,
        T("fit.constant_errors"),
    ]
    sheet.summarise(table)
    sheet.summarise(T("subscripts"))
    for finding in filter(None, findings):
        sheet.say(finding)
        sheet.summarise(finding)
        sheet.conclude(finding)
    if unknown:
        sheet.warn(T("warnings.undetermined", unknown=[e.sign for e in unknown]))
    _doubt_the_inputs(sheet, estimates)


def _doubt_the_inputs(sheet: Sheet, estimates: Sequence[Estimate]) -> None:
    """A wrong length or transformer ratio fits the measurements as well as the right one, and shows only here."""
    for e in estimates:
        if e.symbol.name.startswith("X1") and not e.low / (1 + _UNLIKE) < e.design < e.high / (1 - _UNLIKE):
            share = Value(abs(e.symbol.value / e.design - 1), "%", digits=2)
            sheet.warn(T("warnings.far_from_design", symbol=e.symbol, share=share))
            return
