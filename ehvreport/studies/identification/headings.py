"""Recognises the columns of a measurements file."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass

from ehvreport.spec.problems import Invalid
from ehvreport.spec.tables import Cell

MEASURED = ("U_kV", "U_deg", "I_A", "I_deg")
_NODE = {"node", "nodes", "узел", "вузол"}
_SNAPSHOT = {"snapshot", "снимок", "знімок", "замер", "вимір", "time", "timestamp", "datetime", "время", "час"}
_KINDS = {"U": {"u", "v", "voltage", "напряжение", "напруга"}, "I": {"i", "і", "current", "ток", "струм"}}
_ANGLES = dict.fromkeys(("deg", "degree", "degrees", "°", "град"), math.pi / 180) | {"rad": 1.0, "рад": 1.0}
_SIZES = {
    "U": {"kv": 1e3, "кв": 1e3, "v": 1.0, "в": 1.0},
    "I": {"ka": 1e3, "ка": 1e3, "a": 1.0, "а": 1.0},
}
_FILLERS = {"angle", "угол", "кут", "magnitude", "mag", "rms", "модуль", "in", "no", "number", "id", "номер", "номера"}


@dataclass(frozen=True)
class Heading:
    """`role` is "node", "snapshot" or one of MEASURED. `factor` turns the column's numbers into SI."""

    role: str
    factor: float = 1.0


def heading(cell: Cell) -> Heading | None:
    words = [word for word in re.findall(r"[^\W_]+|°", str(cell).casefold()) if word not in _FILLERS]
    for role, names in (("node", _NODE), ("snapshot", _SNAPSHOT)):
        if len(words) == 1 and words[0] in names:
            return Heading(role)
    for kind, names in _KINDS.items():
        # "UkV" has nothing between the name and the unit.
        name, unit = (words[0][:1], words[0][1:]) if len(words) == 1 else ("".join(words[:1]), "".join(words[1:]))
        if name in names and unit in _ANGLES:
            return Heading(f"{kind}_deg", _ANGLES[unit])
        if name in names and unit in _SIZES[kind] and (len(words) > 1 or unit not in ("v", "в")):
            return Heading(MEASURED[0] if kind == "U" else MEASURED[2], _SIZES[kind][unit])
    return None


def count_known(cells: Sequence[Cell]) -> int:
    return len({found.role for cell in cells[:200] if (found := heading(cell))})


def find_columns(cells: Sequence[Cell]) -> dict[str, tuple[int, float]]:
    """Each role's index and factor. Other columns are the user's own, and are passed over."""
    columns: dict[str, tuple[int, float]] = {}
    # A column called "snapshot" outranks one that tells the time.
    for index, cell in sorted(enumerate(cells), key=lambda pair: "snapshot" not in str(pair[1]).casefold()):
        if not (found := heading(cell)):
            continue
        if found.role not in columns:
            columns[found.role] = index, found.factor
        elif found.role != "snapshot" or "snapshot" in str(cell).casefold():
            first = cells[columns[found.role][0]]
            raise Invalid(f'columns "{first}" and "{cell}" hold the same quantity', "Remove one of them.")
    if missing := [role for role in ("node", *MEASURED) if role not in columns]:
        remedy = "Name the columns node, U_kV (or U_V), U_deg, I_A (or I_kA) and I_deg, each with its unit."
        raise Invalid(f"the header has no column {' and no '.join(missing)}", remedy)
    return columns
