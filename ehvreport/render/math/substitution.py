"""Chooses the digits of substituted values, so that a calculator gives the printed result."""

from collections.abc import Callable
from dataclasses import replace

from ehvreport.render.rounding import MOST_DIGITS, rounded
from ehvreport.sheet.errors import NoValueError
from ehvreport.sheet.evaluate import evaluate
from ehvreport.sheet.expr import Expr, Numeric, Sym, Value
from ehvreport.sheet.units import unit


def printed_forms(result: Value) -> list[Value]:
    if result.form == "both" and isinstance(result.number, complex):
        return [replace(result, form="rectangular"), replace(result, form="polar")]
    return [result]


def operands(formula: Expr, result: Value, point: int) -> Callable[[Sym], Value]:
    """Each symbol's value as it was printed, with guard digits only where the result needs them."""
    wanted = [(form, rounded(form)) for form in printed_forms(result)]
    for digits in range(min(result.digits, MOST_DIGITS), MOST_DIGITS + 1):

        def shown(sym: Sym, digits: int = digits) -> Value:
            return replace(sym.at(point), digits=max(sym.digits, digits))

        try:
            again = evaluate(formula, lambda sym: _as_typed(shown(sym)))
        except NoValueError:
            continue
        if all(rounded(replace(form, number=again)).same_as(printed) for form, printed in wanted):
            break
    return shown


def _as_typed(value: Value) -> Numeric:
    number = rounded(value).number * unit(value.unit).factor
    return complex(number) if isinstance(value.number, complex) else number
