"""Step 23: how far each simplified circuit is from the exact one."""

import numpy as np

from ehvreport.sheet.blocks import Column
from ehvreport.sheet.evaluate import Varied
from ehvreport.sheet.expr import Numeric, Sym, Value
from ehvreport.sheet.figures import Axis, Guide, Panel, Plot, Series
from ehvreport.sheet.functions import greatest
from ehvreport.sheet.sheet import Sheet
from ehvreport.sheet.text import Phrase, Text
from ehvreport.studies.long_line.factors import Models
from ehvreport.studies.long_line.givens import TOLERANCE, Givens, T
from ehvreport.studies.long_line.two_port import ExactLine

_POINTS = 240
_SEARCHED = np.geomspace(1e-4, 0.45, 200)


def compare_models(sheet: Sheet, inputs: Givens, exact: ExactLine, models: Models) -> None:
    l, Z_pi, Y_pi = inputs.l, exact.Z_pi, exact.Y_pi
    with sheet.step("accuracy", source=T("sources.follows", first=13, last=21)):
        errors = {}
        for name, pi in models.by_name.items():
            formula = greatest(abs(pi.Z / Z_pi - 1), abs(pi.Y / Y_pi - 1))
            errors[name] = sheet.let(f"error_{name}", formula, "%", digits=3)
        inputs.tabulate(sheet, "errors", *errors.values())
        if np.allclose(errors["series"].value, errors["factors"].value, rtol=1e-6, atol=1e-12):
            sheet.say(T("factors.same_as_series"))

        # One sweep serves the plots and, with its second part, the search. No model holds to 0.45 of a wave.
        wavelength = exact.wavelength.value
        longest, searched = max(1.15 * l.value.max(), wavelength / 5), wavelength * _SEARCHED
        value_of = Varied({l: np.concatenate([np.linspace(longest / _POINTS, longest, _POINTS), searched])})
        reach = {name: _reach(searched, value_of(error)[_POINTS:]) for name, error in errors.items()}
        for name, length in reach.items():
            if length:
                sheet.publish(f"reach_{name}", length, "km")
        sheet.table(
            T("tables.reach", limit=TOLERANCE),
            Column(T("columns.model"), [_model(name) for name in errors]),
            Column(T("columns.error"), [T("labels.sign", symbol=error) for error in errors.values()]),
            Column(T("columns.reach"), [length or T("columns.never") for length in reach.values()], "km", digits=3),
        )

        sheet.figure(T("figures.errors"), _error_plot(errors, l, value_of))
        sheet.figure(T("figures.against_length"), _pi_plot(exact, l, value_of))
    _conclude(sheet, inputs, errors, reach)


def _model(name: str) -> Text:
    return T(f"models.{name}")


def _reach(lengths: Numeric, errors: Numeric) -> float | None:
    """Where the error first passes the tolerance, to three digits. Between two points it is a power of the length."""
    first = int(np.argmax(errors > TOLERANCE.number))
    if first == 0:
        return None
    near = slice(first - 1, first + 1)
    return float(f"{np.exp(np.interp(np.log(TOLERANCE.number.real), np.log(errors[near]), np.log(lengths[near]))):.3g}")


def _error_plot(errors: dict[str, Sym], l: Sym, value_of: Varied) -> Plot:
    grid = value_of(l)[:_POINTS]
    curves = [
        Series(grid, value_of(error)[:_POINTS], _model(name), "dashed" if name == "factors" else "line", i)
        for i, (name, error) in enumerate(errors.items())
    ]
    limit = Guide("y", TOLERANCE.number.real, TOLERANCE, "limit")
    lengths = [Guide("x", length, T("legend.lengths")) for length in l.value[:10]]
    axes = Axis(T("axes.length"), "km", (0, grid[-1])), Axis(T("axes.error"), "%", (1e-4, 1), log=True)
    return Plot([Panel(*axes, [*curves, limit, *lengths])], height=175)


def _pi_plot(exact: ExactLine, l: Sym, value_of: Varied) -> Plot:
    grid, panels = value_of(l)[:_POINTS], []
    for name, pi, lumped in (("Z", exact.Z_pi, exact.Z_lumped), ("Y", exact.Y_pi, exact.Y_lumped)):
        curve, line = value_of(pi)[:_POINTS], value_of(lumped)[:_POINTS]
        has_pole = abs(curve).max() > 5 * abs(line).max()
        for part, axis in (
            (np.abs, Axis(T(f"axes.{name}_magnitude"), pi.unit, log=has_pole)),
            (_angle, Axis(T(f"axes.{name}_angle"), "deg")),
        ):
            marks = [
                Series(grid, part(curve), T("legend.exact")),
                Series(grid, part(line), _model("lumped"), "dashed", 1),
                Series(l.value, part(pi.value), T("legend.lengths"), "points", 6),
            ]
            panels.append(Panel(Axis(T("axes.length"), "km", (0, grid[-1])), axis, marks))
    return Plot(panels, columns=2, height=130)


def _angle(values: Numeric) -> Numeric:
    """Between −135° and 225°, so that the curve runs on through 180° at the half wave."""
    return (np.angle(values) + 0.75 * np.pi) % (2 * np.pi) - 0.75 * np.pi


def _conclude(sheet: Sheet, inputs: Givens, errors: dict[str, Sym], reach: dict[str, float | None]) -> None:
    def simplest(i: int) -> str:
        order = ("lumped", "lossless", "no_corona", "factors", "series")
        return next((name for name in order if errors[name].value[i] <= TOLERANCE.number), "exact")

    choices = [simplest(i) for i in range(len(inputs.l.value))]
    for name in dict.fromkeys(choices):
        words: dict[str, Phrase] = {
            "lengths": inputs.lengths_where([choice == name for choice in choices]),
            "limit": TOLERANCE,
        }
        finding = (
            T("conclusions.exact", **words) if name == "exact" else T("conclusions.model", **words, model=_model(name))
        )
        sheet.conclude(finding)
        sheet.summarise(finding)
    if length := reach["lumped"]:
        sheet.conclude(T("conclusions.lumped", length=Value(length, "km", digits=3), limit=TOLERANCE))
