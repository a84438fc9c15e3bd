"""The inputs as plain data, with defaults filled in, catalogue rows looked up and units made uniform."""

from collections.abc import Mapping
from typing import Any

from pydantic import BaseModel

from ehvreport.sheet.units import unit
from ehvreport.spec.quantity import Quantity, Reading
from ehvreport.spec.spec import Spec


def resolved_inputs(spec: Spec) -> dict[str, Any]:
    tables = {"report": spec.report, "site": spec.site, "line": spec.lines, "case": spec.cases}
    return {name: _plain(table) for name, table in tables.items()}


def _plain(value: object) -> Any:
    if isinstance(value, Quantity):
        return {"value": float(f"{value / unit(value.unit).factor:.12g}"), "unit": value.unit}
    if isinstance(value, Reading):
        return value.text
    if isinstance(value, BaseModel):
        entries = {field.alias or name: getattr(value, name) for name, field in type(value).model_fields.items()}
        return {name: _plain(entry) for name, entry in entries.items() if entry not in (None, "", (), {})}
    if isinstance(value, Mapping):
        return {name: _plain(entry) for name, entry in value.items()}
    if isinstance(value, tuple):
        return [_plain(entry) for entry in value]
    return value
