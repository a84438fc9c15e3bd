"""Keeps infinite and undefined numbers off the sheet, whichever table, figure or sentence carries them."""

from dataclasses import fields, is_dataclass

import numpy as np

from ehvreport.sheet.errors import NoValueError
from ehvreport.sheet.evaluate import is_finite
from ehvreport.sheet.expr import Expr


def require_finite(item: object) -> None:
    # Symbols were checked when they were made.
    if item is None or isinstance(item, str | int | Expr):
        return
    if isinstance(item, float | complex) or (isinstance(item, np.ndarray) and item.dtype.kind in "fc"):
        if not is_finite(item):
            raise NoValueError("a value is infinite or undefined")
    elif isinstance(item, list | tuple | dict):
        for part in item.values() if isinstance(item, dict) else item:
            require_finite(part)
    elif is_dataclass(item):
        for field in fields(item):
            require_finite(getattr(item, field.name))
