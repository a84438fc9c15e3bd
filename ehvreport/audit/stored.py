"""A results file, read back as flat tables that can be compared."""

import json
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ehvreport.calculation import Calculation
from ehvreport.render.results import FORMAT, results_data
from ehvreport.render.seal import results_seal
from ehvreport.spec.decoding import decode
from ehvreport.spec.files import Reader, from_disk, read_file
from ehvreport.spec.problems import Invalid, KeyPath, Problem, SpecError, dotted


@dataclass(frozen=True)
class Number:
    """`scale` is the largest magnitude in its result, which sets how many of its digits were stored."""

    value: complex
    unit: str
    scale: float


@dataclass(frozen=True)
class Stored:
    """`inputs` are as text, and `verdicts` are those of the checks and the claims."""

    version: str
    fingerprint: str
    files: Mapping[str, str]
    inputs: Mapping[str, str]
    numbers: Mapping[str, Number]
    verdicts: Mapping[str, str]
    warnings: tuple[str, ...]
    seal: str
    is_intact: bool

    @staticmethod
    def of(calculation: Calculation) -> "Stored":
        return _flatten(results_data(calculation))

    @staticmethod
    def read(path: Path, reader: Reader = from_disk) -> "Stored":
        try:
            data = json.loads(decode(read_file(path, path.parent, reader).content))
            if data["format"] > FORMAT:
                message = f"the file is in format {data['format']}, and this ehvreport reads up to {FORMAT}"
                raise NewerFormatError([Problem(str(path), message, "Upgrade ehvreport.")])
            return _flatten(data)
        except Invalid as fault:
            raise SpecError([Problem(str(path), fault.message, fault.remedy)]) from None
        except (ValueError, LookupError, TypeError, AttributeError, ArithmeticError, RecursionError) as error:
            line = getattr(error, "lineno", None)
            raise SpecError([Problem(str(path), "this is not a whole results file", "Build it again.", line)]) from None


class NewerFormatError(SpecError):
    pass


def _flatten(data: dict[str, Any]) -> Stored:
    numbers: dict[str, Number] = {}
    verdicts: dict[str, str] = {}
    for name, case in data["cases"].items():
        for key, result in case["results"].items():
            ends = {f" ({end} end)": value for end, value in result.get("interval", {}).items()}
            parts = {"": result["value"]} | ({" (computed)": result["computed"]} if "computed" in result else {}) | ends
            for suffix, value in parts.items():
                entries = dict(_entries(value, f"{name}.{key}"))
                scale = max(map(abs, entries.values()), default=0)
                numbers |= {at + suffix: Number(entry, str(result["unit"]), scale) for at, entry in entries.items()}
        verdicts |= {f"{name}: check {c['name']}": "holds" if c["passed"] else "fails" for c in case["checks"]}
        for claim in case["claims"]:
            key = f"{name}: claim on {claim['result']}"
            while key in verdicts:
                key += " again"
            verdicts[key] = "agrees" if claim["agrees"] else "disagrees"
    return Stored(
        str(data["tool"]["version"]),
        str(data["fingerprint"]),
        dict(data["files"].items()),
        dict(_inputs(data["inputs"], ())),
        numbers,
        verdicts,
        tuple(f"{name}: {warning}" for name, case in data["cases"].items() for warning in case["warnings"]),
        data.get("seal", ""),
        data.get("seal") == results_seal(data),
    )


def _entries(value: Any, name: str) -> Iterator[tuple[str, complex]]:
    if isinstance(value, list):
        for index, entry in enumerate(value):
            yield from _entries(entry, f"{name}[{index}]")
    else:
        yield name, complex(value["re"], value["im"]) if isinstance(value, dict) else value + 0.0


def _inputs(value: Any, key: KeyPath) -> Iterator[tuple[str, str]]:
    if isinstance(value, dict) and value.keys() == {"value", "unit"} and isinstance(value["value"], int | float):
        yield dotted(key), f"{value['value']:.12g} {value['unit']}"
    elif isinstance(value, dict | list):
        for part, entry in value.items() if isinstance(value, dict) else enumerate(value):
            yield from _inputs(entry, (*key, part))
    elif isinstance(value, float):
        yield dotted(key), f"{value:.12g}"
    else:
        yield dotted(key), value if isinstance(value, str) else json.dumps(value)
