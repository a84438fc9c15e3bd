"""Notation as one line of text that a calculator's rules read rightly."""

import re

from ehvreport.render.math import nodes
from ehvreport.render.math.nodes import Math

_RAISED = str.maketrans("0123456789−nT", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻ⁿᵀ")


def plain(math: Math) -> str:
    match math:
        case nodes.Atom():
            return math.text
        case nodes.Operator():
            return f" {math.sign} "
        case nodes.Row():
            return "".join(map(plain, math.items))
        case nodes.Link():
            return plain(math.body)
        case nodes.Script():
            sub = f"_{plain(math.sub)}" if math.sub else ""
            return plain(math.base) + sub + (raised(plain(math.sup)) if math.sup else "")
        case nodes.Fence():
            return math.left + plain(math.body) + math.right
        case nodes.Fraction():
            return plain(math.on_one_line())
        case nodes.Radical():
            return _radical(plain(math.body), plain(math.degree) if math.degree else "")
        case nodes.BigOperator():
            limits = "…".join(plain(limit) for limit in (math.lower, math.upper) if limit)
            return f"{math.sign}[{limits}] {plain(math.body)}"
        case nodes.Grid():
            return "[" + ", ".join("[" + "; ".join(map(plain, line)) + "]" for line in math.rows) + "]"


def raised(text: str) -> str:
    if re.fullmatch(r"−?\d+|[nT*]", text):
        return text.translate(_RAISED)
    return f"^({text})"


def _radical(body: str, degree: str) -> str:
    if not degree:
        return f"√{body}" if body.isdigit() else f"√({body})"
    return f"{raised(degree)}√({body})" if re.fullmatch(r"\d+|n", degree) else f"({body})^(1/({degree}))"
