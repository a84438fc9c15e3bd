"""The vocabulary of formulas, beyond Python's operators."""

from collections.abc import Callable, Iterable, Sequence

from ehvreport.sheet.expr import Call, Expr, Notation, Number, Operand, Root, Sum, as_expr


def _function(name: str) -> Callable[..., Expr]:
    return lambda *arguments: Call(name, tuple(map(as_expr, arguments)))


sin, cos, tan, atan = map(_function, ("sin", "cos", "tan", "atan"))
sinh, cosh, tanh = map(_function, ("sinh", "cosh", "tanh"))
exp, ln, lg = map(_function, ("exp", "ln", "lg"))
real, imag, conj = map(_function, ("re", "im", "conj"))
least, greatest = map(_function, ("min", "max"))
inverse, transpose = map(_function, ("inverse", "transpose"))


def root(radicand: Operand, degree: Operand) -> Expr:
    return Root(as_expr(radicand), as_expr(degree))


def sqrt(radicand: Operand) -> Expr:
    return root(radicand, 2)


def total(terms: Iterable[Expr]) -> Expr:
    """The terms written out as a sum."""
    signed = tuple((1, term) for term in terms)
    if not signed:
        return Number(0)
    return Sum(signed) if len(signed) > 1 else signed[0][1]


def integral(body: Expr, variable: Expr, lower: Operand, upper: Operand) -> Expr:
    return Notation("integral", (body, variable, as_expr(lower), as_expr(upper)))


def summation(body: Expr, index: Expr) -> Expr:
    return Notation("sum", (body, index))


def derivative(of: Expr, by: Expr) -> Expr:
    return Notation("derivative", (of, by))


def array(rows: Sequence[Sequence[Operand]]) -> Expr:
    """A matrix or block matrix of expressions, for a statement."""
    return Notation("array", tuple(as_expr(cell) for row in rows for cell in row), columns=len(rows[0]))


def named(function: str, *arguments: Operand) -> Expr:
    """A function that only statements use, such as diag."""
    return Notation("function", tuple(map(as_expr, arguments)), name=function)
