"""An expression as notation, bracketed by precedence."""

from collections.abc import Callable
from dataclasses import replace
from typing import TypeAlias

from ehvreport.render.language import Language
from ehvreport.render.math import nodes
from ehvreport.render.math.nodes import MINUS, TIMES, Atom, Binding, Fence, Link, Math, Operator, Row, Script, row
from ehvreport.render.math.values import quantity
from ehvreport.sheet import expr as tree
from ehvreport.sheet.expr import Expr, J, Number, Sym, Value

Bound: TypeAlias = tuple[Math, Binding]
_SUPERSCRIPTS = {"conj": "*", "inverse": MINUS + "1", "transpose": "T"}


class Notator:
    """`leaf` says what stands for a symbol: its name, or its value."""

    def __init__(self, language: Language, leaf: Callable[[Sym], Bound]) -> None:
        self._language = language
        self._leaf = leaf

    def write(self, expr: Expr, at_least: Binding = Binding.SUM) -> Math:
        math, binding = self._bound(expr)
        return math if binding >= at_least else Fence(math)

    def _bound(self, expr: Expr) -> Bound:
        match expr:
            case Sym():
                return self._leaf(expr)
            case Number():
                return quantity(Value(expr.value, expr.unit, digits=11), self._language)
            case tree.Constant():
                return Atom(expr.sign), Binding.ATOM
            case tree.Sum():
                return self._sum(expr), Binding.SUM
            case tree.Product() | tree.MatrixProduct():
                return self._product(expr.children()), Binding.PRODUCT
            case tree.Quotient():
                (above, top), (below, bottom) = self._bound(expr.left), self._bound(expr.right)
                return nodes.Fraction(above, below, top >= Binding.POWER, bottom >= Binding.POWER), Binding.PRODUCT
            case tree.Power():
                return self._raised(expr.left, self.write(expr.right)), Binding.POWER
            case tree.Root():
                is_square = isinstance(expr.right, Number) and expr.right.value == 2
                return nodes.Radical(
                    self.write(expr.left), None if is_square else self.write(expr.right)
                ), Binding.POWER
            case tree.Call():
                return self._call(expr)
            case tree.Notation():
                return self._notation(expr)
        raise TypeError(expr)

    def _sum(self, expr: tree.Sum) -> Math:
        items: list[Math] = []
        for sign, term in expr.terms:
            if items:
                items.append(Operator("+" if sign > 0 else MINUS))
            elif sign < 0:
                items.append(Atom(MINUS))
            math, binding = self._bound(term)
            leads_as_negative_number = not items and isinstance(math, Row) and _is_one_number(math)
            items.append(math if binding > Binding.SUM or leads_as_negative_number else Fence(math))
        return Row(tuple(items))

    def _product(self, factors: tuple[Expr, ...]) -> Math:
        items: list[Math] = []
        for before, factor in zip((None, *factors), factors, strict=False):
            math = self.write(factor, Binding.PRODUCT)
            if items and not (before is J and isinstance(factor, Sym | Number) and _may_follow_j(math)):
                items.append(TIMES)
            items.append(math)
        return Row(tuple(items))

    def _raised(self, base: Expr, exponent: Math) -> Math:
        math = self.write(base, Binding.ATOM)
        symbol = math.body if isinstance(math, Link) else math
        if isinstance(symbol, Script) and symbol.sup is None and isinstance(symbol.base, Atom):
            stacked = replace(symbol, sup=exponent)
            return replace(math, body=stacked) if isinstance(math, Link) else stacked
        return Script(Fence(math) if isinstance(symbol, Script | Row) else math, sup=exponent)

    def _call(self, expr: tree.Call) -> Bound:
        if expr.function == "abs":
            return Fence(self.write(expr.arguments[0]), "|", "|"), Binding.ATOM
        if expr.function in _SUPERSCRIPTS:
            return self._raised(expr.arguments[0], Atom(_SUPERSCRIPTS[expr.function])), Binding.POWER
        return self._applied(self._language.word(f"functions.{expr.function}"), expr.arguments)

    def _applied(self, name: str, arguments: tuple[Expr, ...]) -> Bound:
        separator = Atom(self._language.word("separator"))
        items = [item for argument in arguments for item in (separator, self.write(argument))]
        return row(Atom(name), Fence(Row(tuple(items[1:])))), Binding.POWER

    def _notation(self, expr: tree.Notation) -> Bound:
        if expr.kind == "function":
            return self._applied(expr.name, expr.parts)
        parts = [self.write(part) for part in expr.parts]
        if expr.kind == "array":
            rows = [tuple(parts[start : start + expr.columns]) for start in range(0, len(parts), expr.columns)]
            return nodes.Grid(tuple(rows)), Binding.ATOM
        if expr.kind == "derivative":
            return nodes.Fraction(row(Atom("d"), parts[0]), row(Atom("d"), parts[1]), True, True), Binding.PRODUCT
        body = self.write(expr.parts[0], Binding.PRODUCT)
        if expr.kind == "sum":
            return nodes.BigOperator("∑", body, parts[1]), Binding.PRODUCT
        return nodes.BigOperator("∫", row(body, Atom(" d"), parts[1]), parts[2], parts[3]), Binding.PRODUCT


def _is_one_number(math: Row) -> bool:
    return not any(isinstance(item, Operator) for item in math.items)


def _may_follow_j(math: Math) -> bool:
    """jx and j0.32 read well; j before a bracket or another j does not."""
    while isinstance(math, Row):
        math = next(item for item in math.items if item != Atom(""))
    return not isinstance(math, Fence) and not (isinstance(math, Atom) and math.text.startswith("j"))
