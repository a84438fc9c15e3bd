"""The dimension of an expression. A formula that mixes dimensions is refused before it is evaluated."""

from fractions import Fraction
from functools import reduce

import numpy as np

from ehvreport.sheet.errors import FormulaError
from ehvreport.sheet.evaluate import evaluate
from ehvreport.sheet.expr import Call, Expr, MatrixProduct, Number, Power, Product, Quotient, Root, Sum, Sym
from ehvreport.sheet.units import PURE, Dimension, unit

_KEEP_DIMENSION = {"abs", "re", "im", "conj", "min", "max", "transpose"}


def dimension(expr: Expr) -> Dimension:
    if isinstance(expr, Sym | Number):
        return unit(expr.unit).dimension
    parts = [dimension(child) for child in expr.children()]
    match expr:
        case Sum():
            return common(parts)
        case Product() | MatrixProduct():
            return reduce(lambda a, b: a * b, parts)
        case Quotient():
            return parts[0] / parts[1]
        case Power() | Root():
            common([parts[1], PURE])
            if parts[0] == PURE:
                return PURE
            power = _exponent(expr.right)
            return parts[0] ** (power if isinstance(expr, Power) else 1 / Fraction(power))
        case Call(function="inverse"):
            return parts[0] ** -1
        case Call(function=function) if function in _KEEP_DIMENSION:
            return common(parts)
    return common([*parts, PURE])


def common(dimensions: list[Dimension]) -> Dimension:
    if dimensions.count(dimensions[0]) < len(dimensions):
        raise FormulaError("these quantities differ in dimension")
    return dimensions[0]


def _exponent(expr: Expr) -> Fraction | int:
    value = evaluate(expr)
    if np.ndim(value) or np.iscomplexobj(value):
        raise FormulaError("the power of a quantity with a unit must be one real number")
    return int(value) if value == int(value) else Fraction(value).limit_denominator(64)
