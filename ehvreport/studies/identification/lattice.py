"""The paper's steps 9 and 10: the impedance matrix, the lattice circuit and the adequacy check."""

from itertools import combinations

import numpy as np

from ehvreport.physics import one_snapshot as paper
from ehvreport.sheet.blocks import Column
from ehvreport.sheet.expr import Sym, Value
from ehvreport.sheet.figures import Element, Label, Node, Schematic, Wire
from ehvreport.sheet.functions import array, inverse
from ehvreport.sheet.sheet import Sheet
from ehvreport.studies.identification.setup import AXES, NODE_NAMES, PAPER, WIRES, Setup, T

_LEAST_TOLERANCE = 1e-6


def lattice(sheet: Sheet, setup: Setup, is_result: bool) -> None:
    """Steps 9 and 10."""
    line = setup.found.line
    with sheet.step("matrix", source=PAPER.step(9)):
        if is_result:
            own, Z_g = (
                sheet.symbol("Z_self", line.Z[0, 0], "ohm/km", label="I"),
                sheet.symbol("Z_g", line.Z_g, "ohm/km"),
            )
            sheet.show("Z_entry", (own - Z_g) * setup.l, "ohm", label="1,1")
            mutual = sheet.symbol("Z_M", line.Z[0, 1], "ohm/km", label="1,2")
            sheet.show("Z_entry", (mutual - Z_g) * setup.l, "ohm", label="1,2")
            Z = sheet.state("Z_line", line.series, "ohm", axes=AXES)
        else:
            sheet.say(T("no_result"))
    with sheet.step("lattice", source=PAPER.step(10)):
        if is_result:
            _work_lattice(sheet, setup, sheet.show("G", inverse(Z), "mS", axes=AXES))
        else:
            sheet.say(T("no_result"))


def _work_lattice(sheet: Sheet, setup: Setup, G: Sym) -> None:
    line = setup.found.line
    half = sheet.symbol("Y_half", line.half_shunt, "uS", axes=AXES)
    sheet.statement(sheet.symbol("Y_nodal", unit="mS", axes=AXES), array([[G + half, -G], [-G, G + half]]))
    sheet.say(T("branches"))
    sheet.figure(T("figures.lattice"), _drawing())
    # The line is the same from both ends, so these are all the different ones among the 66.
    pairs = [*((i, i) for i in range(6)), *combinations(range(6), 2)]
    nodal = line.lattice
    sheet.table(
        T("tables.branches"),
        Column(T("columns.across"), [f"{i + 1}–{j + 7}" + (f", {j + 1}–{i + 7}" if i != j else "") for i, j in pairs]),
        Column(T("columns.admittance"), [-nodal[i, j + 6] for i, j in pairs], "mS"),
        Column(
            T("columns.beside"),
            [f"{i + 1}–{j + 1}, {i + 7}–{j + 7}" if i != j else f"{i + 1}–0, {i + 7}–0" for i, j in pairs],
        ),
        Column(T("columns.admittance"), [-nodal[i, j] if i != j else line.Y[i] for i, j in pairs], "mS"),
    )
    _check_adequacy(sheet, setup)


def _check_adequacy(sheet: Sheet, setup: Setup) -> None:
    clock, nodal = np.exp(1j * np.angle(setup.found.correction)), setup.found.line.lattice
    U, current = paper.turned(setup.U, clock), paper.turned(setup.current, clock)
    far = np.linalg.solve(nodal[6:, 6:], current[6:] - nodal[6:, :6] @ U[:6])
    near = nodal[:6, :6] @ U[:6] + nodal[:6, 6:] @ far
    off = [
        (np.abs(again - measured) / np.abs(whole).max()).round(9)
        for again, measured, whole in ((far, U[6:], U), (near, current[:6], current))
    ]
    sheet.say(T("adequacy"))
    sheet.table(
        T("tables.adequacy"),
        Column(T("columns.node"), NODE_NAMES[6:]),
        Column(T("columns.voltage"), far, "kV", "polar"),
        Column(T("columns.difference"), off[0], "%", digits=2),
        Column(T("columns.node"), WIRES),
        Column(T("columns.current"), near, "A", "polar"),
        Column(T("columns.difference"), off[1], "%", digits=2),
    )
    magnitude, angle = (
        sheet.symbol("error_magnitude", setup.bounds[0], "%"),
        sheet.symbol("error_angle", setup.bounds[1], "rad"),
    )
    both = sheet.show("error_of_two", 2 * (magnitude + angle), "%", digits=3)
    allowed = Value(max(both.value, _LEAST_TOLERANCE), "%", digits=3)
    sheet.check("adequate", Value(float(np.max(off)), "%", digits=2), "≤", allowed)


def _drawing() -> Schematic:
    """The branches of two wires, k and i."""
    corners = {"k": (0.0, 0.0), "k + 6": (250.0, 0.0), "i": (0.0, 84.0), "i + 6": (250.0, 84.0)}
    parts: list[Wire | Element | Node | Label] = []
    for (x1, y1), (x2, y2) in combinations(corners.values(), 2):
        # A diagonal's element stands in its first half, clear of the crossing.
        end = ((x1 + x2) / 2, (y1 + y2) / 2) if x1 != x2 and y1 != y2 else (x2, y2)
        parts += [Element("resistor", (x1, y1), end), Wire([end, (x2, y2)])]
    for name, (x, y) in corners.items():
        outer = x + (62 if x else -62)
        parts += [Node("joint", (x, y)), Label((x, y + (11 if y else -11)), [name])]
        parts += [
            Element("resistor", (x, y), (outer, y)),
            Wire([(outer, y), (outer, y + 10)]),
            Node("earth", (outer, y + 10)),
        ]
    return Schematic(parts)
