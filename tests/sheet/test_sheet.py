import numpy as np
import pytest

from ehvreport.sheet.blocks import Column
from ehvreport.sheet.errors import CalculationError, FormulaError
from ehvreport.sheet.evaluate import Varied, evaluate
from ehvreport.sheet.expr import Value
from ehvreport.sheet.functions import exp, inverse, ln, sin, sqrt
from ehvreport.sheet.sheet import Sheet
from ehvreport.sheet.text import COMMON


@pytest.fixture
def sheet():
    return Sheet("long_line")


def step(sheet):
    return sheet.step("first_try", source=COMMON("and"))


@pytest.mark.parametrize(
    ("formula", "unit"),
    [
        (lambda m, kV: m + kV, "m"),
        (lambda m, kV: m * kV, "kV"),
        (lambda m, kV: sin(m), ""),
        (lambda m, kV: sqrt(m), "m"),
        (lambda m, kV: kV**m, "kV"),
    ],
)
def test_dimensions_that_do_not_fit_are_refused(sheet, formula, unit):
    m, kV = sheet.given("a", 1, "m"), sheet.given("U", 1e3, "kV")
    with step(sheet), pytest.raises(FormulaError):
        sheet.let("x", formula(m, kV), unit)


@pytest.mark.parametrize(
    "formula",
    [
        lambda zero: 1 / zero,
        lambda zero: 1 / (1 / zero),
        lambda zero: ln(zero),
        lambda zero: sqrt(zero - 1),
        lambda zero: 1 / exp(zero + 1000),
        lambda zero: zero**-1,
    ],
)
@pytest.mark.parametrize("value", [0.0, np.array([0.0, 2.0])])
def test_a_value_that_is_not_finite_stops_the_case_at_its_step(sheet, formula, value):
    zero = sheet.given("a", value)
    with pytest.raises(CalculationError, match=r"step 1 \(first try\)"), step(sheet):
        sheet.let("x", formula(zero))


@pytest.mark.parametrize(
    "write",
    [
        lambda sheet: sheet.check("limit", Value(np.inf), "≥", Value(1.0)),
        lambda sheet: sheet.check("limit", Value(np.nan), "≤", Value(1.0)),
        lambda sheet: sheet.table(COMMON("and"), Column("x", np.array([1, np.nan]), "")),
        lambda sheet: sheet.publish("x", [1, np.inf], ""),
        lambda sheet: sheet.say(COMMON("and", value=Value(np.nan))),
        lambda sheet: sheet.let("x", inverse(sheet.symbol("M", np.ones((2, 2)), axes=(("a", "b"),) * 2))),
    ],
)
def test_nothing_undefined_reaches_the_sheet(sheet, write):
    with pytest.raises(CalculationError), step(sheet):
        write(sheet)


def test_a_plot_varies_the_formulas_that_were_printed(sheet):
    a = sheet.given("a", 2.0)
    with step(sheet):
        c = sheet.let("c", sheet.let("b", a**2) + a)
    assert evaluate(c) == 6
    assert list(Varied({a: np.array([1.0, 3.0])})(c)) == [2, 12]
