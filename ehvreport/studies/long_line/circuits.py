"""Step 22: the four Π circuits, drawn with their values."""

from collections.abc import Iterator
from typing import Literal

from ehvreport.sheet.expr import J, Sym, Value
from ehvreport.sheet.figures import Element, Label, Node, Schematic, Wire
from ehvreport.sheet.functions import imag, real, sinh, sqrt, tanh
from ehvreport.sheet.sheet import Sheet
from ehvreport.sheet.text import Text
from ehvreport.studies.long_line.factors import Models, Pi
from ehvreport.studies.long_line.givens import Givens, T
from ehvreport.studies.long_line.power import PerLength
from ehvreport.studies.long_line.two_port import ExactLine

Part = Wire | Element | Node | Label
_LEFT, _RIGHT, _MIDDLE = 105.0, 335.0, 220.0
_SHUNT_TOP, _SHUNT_BOTTOM, _BRANCH = 14.0, 56.0, 13.0


def draw_circuits(sheet: Sheet, inputs: Givens, line: PerLength, exact: ExactLine, models: Models) -> None:
    with sheet.step("circuits", source=T("sources.follows", first=17, last=21), l=inputs.l):
        Z, Y = exact.Z_pi.value[0], exact.Y_pi.value[0]
        if min(Z.real, Z.imag, Y.real, Y.imag) < -1e-9:
            sheet.say(T("circuits.negative"))
        sheet.figure(T("figures.full", l=inputs.l), _pi(Z, Y))

        sheet.say(T("circuits.as_powers", U=line.U))
        loss = sheet.let("dP_half", line.U**2 * real(exact.Y_pi) / 2, "MW")
        charging = sheet.let("Q_half", line.U**2 * imag(exact.Y_pi) / 2, "Mvar")
        sheet.figure(T("figures.as_powers", l=inputs.l), Schematic([*_series(Z), *_powers(loss, charging)]))

        sheet.say(T("circuits.closed_form" if models.is_void[0] else "circuits.by_factors"))
        for name, z0 in (("no_corona", line.z0), ("lossless", J * line.x0)):
            pi = models.by_name[name]
            if models.is_void[0]:
                sheet.say(T(f"factors.{name}"))
                Zc = sheet.show(f"Zc_{name}", sqrt(z0 / (J * line.b0)), "ohm")
                gamma = sheet.show(f"gamma_{name}", z0 / Zc, "1/km")
                pi = Pi(
                    sheet.show(f"Z_pi_{name}", Zc * sinh(gamma * inputs.l) / inputs.m, "ohm"),
                    sheet.show(f"Y_pi_{name}", 2 * inputs.m / Zc * tanh(gamma * inputs.l / 2), "uS"),
                )
            sheet.figure(T(f"figures.{name}", l=inputs.l), _pi(pi.Z.value[0], pi.Y.value[0]))


def _pi(Z: complex, Y: complex) -> Schematic:
    return Schematic([*_series(Z), *_shunt(Y / 2, _LEFT, -1), *_shunt(Y / 2, _RIGHT, 1)])


def _has_real_part(value: complex) -> bool:
    return abs(value.real) > 1e-9 * abs(value)


def _labelled(key: str, number: float, unit: str) -> Text:
    return T(f"labels.{key}", value=Value(number, unit))


def _series(Z: complex) -> Iterator[Part]:
    reactor: Literal["inductor", "capacitor"] = "inductor" if Z.imag >= 0 else "capacitor"
    start = _MIDDLE if _has_real_part(Z) else _LEFT
    if _has_real_part(Z):
        yield Element("resistor", (_LEFT, 0), (_MIDDLE, 0))
        yield Label(((_LEFT + _MIDDLE) / 2, -15), [_labelled("R", Z.real, "ohm")])
    yield Element(reactor, (start, 0), (_RIGHT, 0))
    yield Label(((start + _RIGHT) / 2, -15), [_labelled("X", Z.imag, "ohm")])
    for joint, end, name in ((_LEFT, _LEFT - 45, "U1"), (_RIGHT, _RIGHT + 45, "U2")):
        yield from (Wire([(joint, 0), (end, 0)]), Node("joint", (joint, 0)), Node("terminal", (end, 0)))
        yield Label((end, -12), [T(f"labels.{name}")])


def _shunt(half: complex, x: float, outward: int) -> Iterator[Part]:
    """The conductance stands on the outer side, and each element's value on its own side."""
    top, bottom, middle = _SHUNT_TOP, _SHUNT_BOTTOM, (_SHUNT_TOP + _SHUNT_BOTTOM) / 2
    offset = _BRANCH * outward if _has_real_part(half) else 0
    yield from (Wire([(x, 0), (x, top)]), Wire([(x, bottom), (x, bottom + 7)]), Node("earth", (x, bottom + 7)))
    yield Element("capacitor" if half.imag >= 0 else "inductor", (x - offset, top), (x - offset, bottom))
    beside = (x - offset - 12 * outward, middle)
    yield Label(beside, [_labelled("B", half.imag, "uS")], "left" if outward < 0 else "right")
    if offset:
        yield Element("resistor", (x + offset, top), (x + offset, bottom))
        beside = (x + offset + 9 * outward, middle)
        yield Label(beside, [_labelled("G", half.real, "uS")], "right" if outward < 0 else "left")
        for y in (top, bottom):
            yield from (Wire([(x - offset, y), (x + offset, y)]), Node("joint", (x, y)))


def _powers(loss: Sym, charging: Sym) -> Iterator[Part]:
    """The loss leaves the node, and the charging power enters it."""
    for x, outward in ((_LEFT, -1), (_RIGHT, 1)):
        outer, inner = x + 9 * outward, x - 9 * outward
        yield from (Wire([(x, 0), (x, 12)]), Wire([(outer, 12), (inner, 12)]), Node("joint", (x, 12)))
        yield from (Element("arrow", (outer, 12), (outer, 42)), Element("arrow", (inner, 42), (inner, 12)))
        yield Label((outer + 6 * outward, 30), [T("labels.power", power=loss)], "right" if outward < 0 else "left")
        yield Label((inner - 6 * outward, 30), [T("labels.power", power=charging)], "left" if outward < 0 else "right")
