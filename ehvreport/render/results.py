"""The JSON results file. Its words are English whatever the report's language, and it is the same on every machine."""

import json
from typing import Any

import numpy as np

from ehvreport.calculation import Calculation
from ehvreport.render.language import Language
from ehvreport.render.rounding import magnitude, to_places
from ehvreport.render.seal import results_seal
from ehvreport.render.writer import Writer
from ehvreport.sheet.blocks import Audited, Caution, Check, Result
from ehvreport.sheet.expr import Numeric, Value
from ehvreport.sheet.record import Record
from ehvreport.sheet.units import unit
from ehvreport.spec.resolved import resolved_inputs
from ehvreport.version import __version__

FORMAT = 1
DIGITS = 9
# Below this share of a result's largest entry, a number is rounding error.
_NOISE = 1e-11


def results_data(calculation: Calculation) -> dict[str, Any]:
    spec, writer = calculation.spec, Writer(Language("en"))
    data = {
        "format": FORMAT,
        "tool": {"name": "ehvreport", "version": __version__},
        "fingerprint": spec.fingerprint,
        "files": {file.name: file.digest for file in spec.files},
        "inputs": resolved_inputs(spec),
        "cases": {name: _case(record, writer) for name, record in calculation.records.items()},
    }
    return data | {"seal": results_seal(data)}


def results_file(data: dict[str, Any]) -> str:
    return _dump(data, "") + "\n"


def _case(record: Record, writer: Writer) -> dict[str, Any]:
    return {
        "study": record.study,
        "results": {name: _result(result) for name, result in record.results.items()},
        "checks": [_check(check, writer) for _, check in record.find(Check)],
        "claims": [_claim(claim) for claim in record.claims],
        "warnings": [writer.text(caution.text) for _, caution in record.find(Caution)],
    }


def _result(result: Result) -> dict[str, Any]:
    entry = {"value": numbers(result.value, result.unit), "unit": result.unit}
    if result.computed is not None:
        entry["computed"] = numbers(result.computed, result.unit)
    if result.interval is not None:
        entry["interval"] = {
            end: numbers(at, result.unit) for end, at in zip(("low", "high"), result.interval, strict=True)
        }
    return entry


def _check(check: Check, writer: Writer) -> dict[str, Any]:
    entry: dict[str, Any] = {"name": check.name, "passed": check.passed, "requirement": writer.text(check.requirement)}
    if check.comparison:
        entry |= {"provided": _value(check.comparison.provided), "required": _value(check.comparison.required)}
    return entry


def _claim(claim: Audited) -> dict[str, Any]:
    return {"result": claim.result, "agrees": claim.agrees, "claimed": claim.text, "computed": _value(claim.computed)}


def _value(value: Value) -> dict[str, Any]:
    return {"value": numbers(value.number, value.unit), "unit": value.unit}


def numbers(si: Numeric, unit_name: str) -> Any:
    """A number, {re, im}, or nested lists of them, in the unit and without floating-point noise."""
    values = np.asarray(si) / unit(unit_name).factor
    noise = _NOISE * float(np.abs(values).max(initial=0))

    def clean(part: float, size: float) -> float:
        exponent = magnitude(size, DIGITS)
        return float(to_places(part, exponent, DIGITS - 1).scaleb(exponent)) if size > noise else 0.0

    def plain(value: Any) -> Any:
        if isinstance(value, list):
            return [plain(entry) for entry in value]
        if isinstance(value, complex):
            return {"re": clean(value.real, abs(value)), "im": clean(value.imag, abs(value))}
        return clean(value, abs(value))

    return plain(values.tolist())


def _dump(data: Any, indent: str) -> str:
    """Short entries stay on one line, so that a changed number is a one-line diff."""
    line = json.dumps(data, ensure_ascii=False, allow_nan=False)
    if len(line) <= 100 or not isinstance(data, dict | list):
        return line
    inner = indent + "  "
    if isinstance(data, list):
        return "[\n" + ",\n".join(inner + _dump(entry, inner) for entry in data) + f"\n{indent}]"
    pairs = (f"{inner}{json.dumps(key, ensure_ascii=False)}: {_dump(entry, inner)}" for key, entry in data.items())
    return "{\n" + ",\n".join(pairs) + f"\n{indent}}}"
