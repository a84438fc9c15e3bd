"""Reads the snapshots of a measurements file."""

import math
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ehvreport.physics.constants import Array
from ehvreport.spec.files import SourceFile
from ehvreport.spec.limits import MOST_SNAPSHOTS
from ehvreport.spec.problems import Invalid, Problem, SpecError
from ehvreport.spec.tables import Cell, Table, cell_number, read_table
from ehvreport.studies.identification.headings import MEASURED, count_known, find_columns

NODES = 12
_MOST_PROBLEMS = 12
_LARGEST = 1e9


@dataclass(frozen=True)
class Measurements:
    """One row a snapshot and one column a node, in SI. `rows` are their places in the file."""

    file: SourceFile
    labels: list[str]
    U: Array
    current: Array
    rows: Array

    def error(self, message: str, remedy: str, node: int = 0) -> SpecError:
        return SpecError([Problem(str(self.file.path), message, remedy, int(self.rows[0, node]))])


def read_measurements(file: SourceFile) -> Measurements:
    line = None
    try:
        table = read_table(file.content, count_known)
        line = table.header[0]
        reader = _Reader(file, table)
        line = None
        return reader.read()
    except Invalid as fault:
        raise SpecError([Problem(str(file.path), fault.message, fault.remedy, line)]) from None


def _label(cell: Cell) -> str:
    return f"{cell:.15g}" if isinstance(cell, float) else " ".join(cell.split())


class _Reader:
    def __init__(self, file: SourceFile, table: Table) -> None:
        self._file = file
        self._table = table
        self._header = table.header[1]
        self._columns = find_columns(self._header)
        self._problems: list[Problem] = []
        self._rows: dict[str, dict[int, int]] = {}
        self._values: dict[int, list[float]] = {}
        # What the numbers show of the file's decimal mark, and the cells that can be read either way.
        self._marks: set[str] = set()
        self._groups: set[str] = set()
        self._ambiguous: list[tuple[int, int, str, Cell]] = []

    def read(self) -> Measurements:
        label = ""
        for number, cells in self._table.rows:
            if not self._is_remark(cells):
                label = self._take(number, cells, label)
            if len(self._rows) > MOST_SNAPSHOTS:
                raise Invalid(f"there are more than {MOST_SNAPSHOTS} snapshots", "Split the file, or thin it out.")
        if not self._problems:
            self._settle_ambiguous()
            self._require_all_nodes()
        if self._problems:
            raise SpecError(self._problems)
        if not self._rows:
            raise Invalid("there are no measurements below the header", "Give one row for each of the 12 nodes.")
        rows = np.array([[nodes[node] for node in range(1, NODES + 1)] for nodes in self._rows.values()])
        values = np.array([self._values[row] for row in rows.flat]).reshape(*rows.shape, 4)
        values *= [self._columns[role][1] for role in MEASURED]
        U, current = (values[..., k] * np.exp(1j * values[..., k + 1]) for k in (0, 2))
        return Measurements(self._file, list(self._rows), U, current, rows)

    def _refuse(self, row: int, role: str, message: str, remedy: str) -> None:
        column = str(self._header[self._columns[role][0]]) if role else ""
        self._problems.append(Problem(str(self._file.path), message, remedy, row, column))
        if len(self._problems) >= _MOST_PROBLEMS:
            raise SpecError(self._problems)

    def _is_remark(self, cells: Sequence[Cell]) -> bool:
        """A note, a total or the header once more. Skipping it is safe, since no node may go missing."""
        index = self._columns["node"][0]
        if index < len(cells) and cell_number(cells[index]):
            return False
        first = next(str(cell) for cell in cells if cell != "")
        is_total = re.match(r"#|(total|sum|итого|всего|разом|усього)\b", first, re.IGNORECASE)
        return bool(is_total) or not any(map(cell_number, cells))

    def _take(self, row: int, cells: Sequence[Cell], label: str) -> str:
        if any(cell != "" for cell in cells[len(self._header) :]):
            remedy = "With decimal commas, put semicolons or tabs between the cells."
            self._refuse(row, "", f"the row has {len(cells)} cells, and the header {len(self._header)}", remedy)
            return label
        found = {role: cells[index] if index < len(cells) else "" for role, (index, _) in self._columns.items()}
        # A spreadsheet's merged cell names the snapshot in its first row alone.
        label = _label(found.get("snapshot", "")) or label
        self._values[row] = [self._number(row, k, found[role]) for k, role in enumerate(MEASURED)]
        node, nodes = cell_number(found["node"]), self._rows.setdefault(label, {})
        if not node or not node.value.is_integer() or not 1 <= node.value <= NODES:
            remedy = "Number the wires 1 to 6 at the sending end, and the same wires 7 to 12 at the receiving end."
            self._refuse(row, "node", f'"{_label(found["node"])}" is not a node', remedy)
        elif (first := nodes.setdefault(int(node.value), row)) != row:
            remedy = "Give each node once in a snapshot, and name each snapshot in a `snapshot` column."
            self._refuse(row, "node", f"node {node.value:g}{_of(label)} stands in row {first} too", remedy)
        return label

    def _number(self, row: int, k: int, cell: Cell) -> float:
        role, is_angle = MEASURED[k], k % 2 == 1
        number = cell_number(cell.removesuffix("°").rstrip() if is_angle and isinstance(cell, str) else cell)
        if not number or not math.isfinite(number.value) or abs(number.value) > _LARGEST:
            message = "the cell is empty" if cell == "" else f'"{cell}" is not a number that can be used'
            self._refuse(row, role, message, "Write the measured number, with no unit, or remove its whole snapshot.")
            return 0.0
        if number.is_ambiguous and not is_angle:
            self._ambiguous.append((row, k, number.mark, cell))
        else:
            self._marks.add(number.mark)
            self._groups.add("" if number.is_ambiguous else number.group)
        if number.value < 0 and not is_angle:
            self._refuse(row, role, f"the magnitude {cell} is negative", "Give it as positive, and turn the angle.")
        if is_angle and abs(number.value * self._columns[role][1]) > 4 * math.pi:
            self._refuse(row, role, f"the angle {cell} is more than two turns", "Check the column and its unit.")
        return number.value

    def _settle_ambiguous(self) -> None:
        """Whether "1,234" is a little over one or over a thousand follows from the file's other numbers."""
        decimal = self._marks - {""} or {"."} - self._groups
        for row, k, mark, cell in self._ambiguous:
            in_volts = k == 0 and self._columns[MEASURED[0]][1] == 1
            if mark not in decimal and (mark in self._groups or (in_volts and decimal)):
                self._values[row][k] *= 1000
            elif decimal != {mark}:
                message = f'in "{cell}" the {"comma" if mark == "," else "point"} may mark decimals or thousands'
                self._refuse(row, MEASURED[k], message, "Use one decimal mark throughout, and no thousands' separator.")

    def _require_all_nodes(self) -> None:
        usual = Counter(map(len, self._rows.values())).most_common(1)
        for label, nodes in self._rows.items():
            if missing := [str(node) for node in range(1, NODES + 1) if node not in nodes]:
                remedy = "Give all 12 nodes, or remove the snapshot."
                if usual[0][0] < NODES and len(self._rows) > 1:
                    remedy = "All 12 rows of a snapshot need the same label."
                what = f"node {missing[0]}" if len(missing) == 1 else f"nodes {', '.join(missing)}"
                message = f"{what}{_of(label)} {'is' if len(missing) == 1 else 'are'} missing"
                self._refuse(min(nodes.values()), "node", message, remedy)


def _of(label: str) -> str:
    return f' of snapshot "{label}"' if label else ""
