"""The value of an expression."""

import cmath
from collections.abc import Callable, Mapping
from functools import reduce
from operator import add, mul
from typing import Any

import numpy as np

from ehvreport.sheet.errors import FormulaError, NoValueError
from ehvreport.sheet.expr import (
    Call,
    Constant,
    Expr,
    MatrixProduct,
    Number,
    Numeric,
    Power,
    Product,
    Quotient,
    Root,
    Sum,
    Sym,
)

# What is left of a sum below this share of its terms is rounding error, and differs between machines.
_NOISE = 1e-13

_FUNCTIONS: dict[str, Callable[..., Any]] = {
    "sin": np.sin,
    "cos": np.cos,
    "tan": np.tan,
    "atan": np.arctan,
    "sinh": np.sinh,
    "cosh": np.cosh,
    "tanh": np.tanh,
    "exp": np.exp,
    "ln": lambda z: np.log(z + 0),
    "lg": lambda z: np.log10(z + 0),
    "abs": np.abs,
    "re": np.real,
    "im": np.imag,
    "conj": np.conj,
    "min": lambda *values: reduce(np.minimum, values),
    "max": lambda *values: reduce(np.maximum, values),
    "inverse": np.linalg.inv,
    "transpose": np.transpose,
}


def evaluate(expr: Expr, value_of: Callable[[Sym], Numeric] = lambda sym: sym.value) -> Numeric:
    """The value in SI. Raises NoValueError if any part of it, at any point of a sweep, is not finite."""
    # Every node must be finite, since 1/∞ and the like would hide an overflow from the result.
    with np.errstate(all="raise", under="ignore"):
        try:
            return _finite(expr, value_of)
        except OverflowError:
            raise NoValueError("a value is too large") from None
        except FloatingPointError:
            raise NoValueError("a value is infinite or undefined") from None
        except np.linalg.LinAlgError:
            raise NoValueError("a matrix has no inverse") from None


class Varied:
    """Gives any symbol's value if some had other values, through all the formulas between them.

    This is how a plot gets its curves from the very formulas that were printed.
    """

    def __init__(self, changes: Mapping[Sym, Numeric]) -> None:
        self._changed = frozenset(changes)
        self._values = dict(changes)

    def __call__(self, sym: Sym) -> Numeric:
        if sym not in self._values:
            is_affected = not sym.sources.isdisjoint(self._changed)
            self._values[sym] = evaluate(sym.definition, self) if sym.definition and is_affected else sym.value
        return self._values[sym]


def is_finite(value: Numeric) -> bool:
    return bool(np.isfinite(value).all()) if isinstance(value, np.ndarray) else cmath.isfinite(value)


def _finite(expr: Expr, value_of: Callable[[Sym], Numeric]) -> Numeric:
    if isinstance(expr, Sym):
        if (value := value_of(expr)) is None:
            raise FormulaError("a symbol with no value can stand only in a statement")
        return value
    value = expr.value if isinstance(expr, Number | Constant) else _value(expr, value_of)
    # numpy raises by itself; Python's own numbers overflow in silence.
    if not isinstance(value, np.ndarray) and not cmath.isfinite(value):
        raise NoValueError("a value is infinite or undefined")
    return value


def _value(expr: Expr, value_of: Callable[[Sym], Numeric]) -> Numeric:
    parts = [_finite(child, value_of) for child in expr.children()]
    match expr:
        case Sum():
            return _sum([part if sign > 0 else -part for (sign, _), part in zip(expr.terms, parts, strict=True)])
        case Product():
            return reduce(mul, parts)
        case MatrixProduct():
            return parts[0] @ parts[1]
        case Quotient():
            if np.count_nonzero(parts[1]) < np.size(parts[1]):
                raise NoValueError("division by zero")
            return parts[0] / parts[1]
        case Power():
            return np.float_power(parts[0] + 0, parts[1])
        case Root():
            # Adding zero turns −0j into 0j, so that the root of −1 is j whichever way the −1 came about.
            return np.sqrt(parts[0] + 0) if parts[1] == 2 else np.float_power(parts[0] + 0, 1 / np.float64(parts[1]))
        case Call():
            return _FUNCTIONS[expr.function](*parts)
    raise FormulaError(f"{type(expr).__name__} can stand only in a statement")


def _sum(terms: list[Numeric]) -> Numeric:
    whole = sum(terms[1:], terms[0])
    return whole * (abs(whole) > _NOISE * reduce(add, map(abs, terms))) + 0
